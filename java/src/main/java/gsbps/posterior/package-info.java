/** Internal: a chain's state and its log posterior. */
package gsbps.posterior;
