/** The stability of an equilibrium, from its characteristic roots. Internal. */
package episweep.epidemics.stability;
