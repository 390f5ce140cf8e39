/** Minima within bounds, sought from many starts. Internal. */
package episweep.numerics.optimize;
