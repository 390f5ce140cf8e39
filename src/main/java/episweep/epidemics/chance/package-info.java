/** A model as random events of individuals: its replicates, and the chance of a major outbreak. Internal. */
package episweep.epidemics.chance;
