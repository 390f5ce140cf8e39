/** Delay differential equations with constant lags. Internal. */
package episweep.numerics.integrate.delay;
