/** Integrates differential equations: steppers, step control, dense output and events. Internal. */
package episweep.numerics.integrate;
