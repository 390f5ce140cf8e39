/** Integrates differential equations: steppers, step control, dense output and events. */
package episweep.solve;
