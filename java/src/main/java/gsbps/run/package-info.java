/** Internal: chains, threads, cancellation and convergence. */
package gsbps.run;
