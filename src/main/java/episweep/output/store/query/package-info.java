/** A user's SELECT on an output folder. Internal. */
package episweep.output.store.query;
