/** A checked job, its reader, and the one text that identifies its sweep. Internal. */
package episweep.input.job;
