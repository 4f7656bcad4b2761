/** Internal: the moves, and the two samplers composed from them. */
package gsbps.sampler;
