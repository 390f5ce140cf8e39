/** Typed columns and rows: what is computed on one side and stored on the other. */
package episweep.table;
