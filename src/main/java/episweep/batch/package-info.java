/** Drives a sweep as a restartable Spring Batch job. It never prints or exits. Internal. */
package episweep.batch;
