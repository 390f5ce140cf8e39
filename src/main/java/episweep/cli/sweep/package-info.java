/** The commands that compute a sweep: run, merge and schedule. Internal. */
package episweep.cli.sweep;
