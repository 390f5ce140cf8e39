/** Local stability of an equilibrium: its characteristic roots and the Routh–Hurwitz conditions. Internal. */
package episweep.epidemics.symbolic.local;
