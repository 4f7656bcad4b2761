/** Internal: where chains start: starting values, and the modes of the hyperparameters. */
package gsbps.start;
