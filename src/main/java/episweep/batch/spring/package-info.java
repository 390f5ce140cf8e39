/** Spring Batch's job repository and job operator, set up on a sweep's own database. Internal. */
package episweep.batch.spring;
