/** Delimited text as spreadsheets and people write it: its rows, and the numbers in its cells. Internal. */
package episweep.input.csv;
