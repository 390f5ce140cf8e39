/** A checked job as a pure function from run numbers to rows of results. */
package episweep.sweep;
