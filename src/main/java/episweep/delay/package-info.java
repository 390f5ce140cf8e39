/** The stability of equilibria under delays, from the roots of the characteristic equation. */
package episweep.delay;
