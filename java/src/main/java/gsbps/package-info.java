/**
 * The public Java API: {@link gsbps.PSpline} fits a curve to counts or proportions, and {@link
 * gsbps.Draws} holds its posterior. The subpackages serve the R package and may change at any time.
 */
package gsbps;
