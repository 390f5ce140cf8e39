/** The page {@code report.html}. Java chooses and packs the data and writes the words; the page's scripts draw. Internal. */
package episweep.output.report;
