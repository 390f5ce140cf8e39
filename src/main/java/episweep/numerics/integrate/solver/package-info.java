/** Chooses the integrator for a problem, and repeats the runs that need another formulation. Internal. */
package episweep.numerics.integrate.solver;
