/** Internal: likelihoods on arrays, one to a file. */
package gsbps.family;
