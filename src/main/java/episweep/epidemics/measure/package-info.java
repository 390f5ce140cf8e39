/**
 * The questions about a run that need more than a formula's peak or integral: when a condition first holds, a value at a
 * time, and all that uses the effective reproduction number. Internal.
 */
package episweep.epidemics.measure;
