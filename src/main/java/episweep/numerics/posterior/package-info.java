/** Draws from a posterior by Markov chains, and how far they can be trusted. Internal. */
package episweep.numerics.posterior;
