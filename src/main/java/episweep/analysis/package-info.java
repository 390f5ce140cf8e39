/** R0, equilibria, their stability, and the regime that follows from them. */
package episweep.analysis;
