/** Internal: samplers that see one log density and a generator, and nothing of the model. */
package gsbps.univariate;
