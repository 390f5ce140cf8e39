/** Initial-value problems and their solutions. {@code solver.Integrators} chooses the method. Internal. */
package episweep.numerics.integrate;
