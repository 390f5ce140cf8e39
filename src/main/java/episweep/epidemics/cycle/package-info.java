/** Periodic orbits, free or forced: the one that a run approaches, its multipliers, and its branch. Internal. */
package episweep.epidemics.cycle;
