/** Internal: predictors, the seam for likelihoods, and the layout of a draw. */
package gsbps.model;
