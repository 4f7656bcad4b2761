/** Internal: likelihoods, one to a kind of data. */
package gsbps.likelihood;
