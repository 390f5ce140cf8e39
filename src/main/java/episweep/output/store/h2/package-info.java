/** An output folder's H2 database: connections, rows in and out, and its faults in a user's words. Internal. */
package episweep.output.store.h2;
