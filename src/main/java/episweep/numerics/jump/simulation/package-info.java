/** Simulates jump processes, exactly or in leaps. Internal. */
package episweep.numerics.jump.simulation;
