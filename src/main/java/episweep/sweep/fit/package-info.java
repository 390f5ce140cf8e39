/** A job's fit as tables, and the job that runs at what they hold. Internal. */
package episweep.sweep.fit;
