/** Internal: coordinates in which blocks of coefficients are nearly standard normal. */
package gsbps.whitening;
