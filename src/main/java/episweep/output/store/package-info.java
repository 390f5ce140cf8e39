/** The sweeps in an output folder: their catalog, their tables with checkpoints, and queries on them. Internal. */
package episweep.output.store;
