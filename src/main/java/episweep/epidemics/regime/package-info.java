/** The verdict at one parameter point: which equilibria exist and are stable, and what a run came to. Internal. */
package episweep.epidemics.regime;
