/** Rewrites an initial-value problem as a map from a state to a later state, with its derivatives. Internal. */
package episweep.numerics.shooting;
