/** Internal: immutable bases, penalties, terms and priors. */
package gsbps.model;
