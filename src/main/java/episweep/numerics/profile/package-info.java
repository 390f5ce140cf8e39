/** Profiles of a negative log-likelihood, and the intervals that they give. Internal. */
package episweep.numerics.profile;
