/** Typed columns and rows: what is computed on one side and stored on the other. Internal. */
package episweep.sweep.table;
