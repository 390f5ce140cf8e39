/** An output folder: its lock, its H2 database and its CSV files. Internal. */
package episweep.output.store;
