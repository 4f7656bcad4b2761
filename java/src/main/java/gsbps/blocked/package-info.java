/** Internal: the default sampler, its moves and its warm-up. */
package gsbps.blocked;
