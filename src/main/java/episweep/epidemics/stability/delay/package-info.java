/** The stability of equilibria under delays, from the roots of the characteristic equation. Internal. */
package episweep.epidemics.stability.delay;
