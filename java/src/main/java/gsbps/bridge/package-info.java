/** Internal: the one class that R calls. */
package gsbps.bridge;
