/** Internal: moves of the smooths that are monotone, convex or concave. */
package gsbps.shape;
