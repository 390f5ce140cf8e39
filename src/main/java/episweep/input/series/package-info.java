/** Values that change with time by a table, which a model lists or reads from a data file. Internal. */
package episweep.input.series;
