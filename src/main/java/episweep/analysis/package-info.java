/** R0, equilibria, their stability, and the regime that follows from them. Internal. */
package episweep.analysis;
