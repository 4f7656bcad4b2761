/** Internal: matrices and their factorisations, array kernels and random streams. */
package gsbps.math;
