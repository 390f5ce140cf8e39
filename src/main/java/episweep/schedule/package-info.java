/** Fires jobs at the times of their cron lines. It knows nothing of what a job does. Internal. */
package episweep.schedule;
