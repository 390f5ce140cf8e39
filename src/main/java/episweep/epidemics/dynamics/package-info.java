/** An epidemic model at one parameter point: its compiled rates, its conservation laws and R0. Internal. */
package episweep.epidemics.dynamics;
