/** Internal: the sampler of Gressani and Eilers; {@link gsbps.gibbs.GibbsSampler} follows their steps by number. */
package gsbps.gibbs;
