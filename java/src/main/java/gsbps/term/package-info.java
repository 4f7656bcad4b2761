/** Internal: terms, each a design and a Gaussian prior. */
package gsbps.term;
