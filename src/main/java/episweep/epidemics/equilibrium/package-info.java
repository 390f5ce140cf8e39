/** Finds the disease-free and the endemic equilibria. Internal. */
package episweep.epidemics.equilibrium;
