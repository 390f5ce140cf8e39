/**
 * Optimal control of differential equations by bounded functions of time. {@code TrajectoryOptimizer} searches on a mesh,
 * and {@code ControlledSimulation} then gives every reported number from the ordinary integrator. Internal.
 */
package episweep.epidemics.control;
