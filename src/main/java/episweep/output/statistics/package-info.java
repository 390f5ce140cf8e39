/** Summaries of a finished sweep's outputs, and their sensitivity to the varied parameters. Internal. */
package episweep.output.statistics;
