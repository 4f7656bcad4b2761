/** Internal: banded algebra, array kernels and random streams. */
package gsbps.math;
