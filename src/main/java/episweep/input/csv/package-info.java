/** Delimited data files as programs, spreadsheets and people write them: their layout, rows and numbers. Internal. */
package episweep.input.csv;
