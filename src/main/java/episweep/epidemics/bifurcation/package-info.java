/** Branches of equilibria along one parameter, and the points at which they meet, turn or change stability. Internal. */
package episweep.epidemics.bifurcation;
