/** Internal: the named arrays that describe a fit. */
package gsbps.input;
