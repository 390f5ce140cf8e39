/** Tables as CSV text. Internal. */
package episweep.output.csv;
