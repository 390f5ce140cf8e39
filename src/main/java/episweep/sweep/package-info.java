/** A checked job as a pure function from a block of run numbers to a block of result rows. Internal. */
package episweep.sweep;
