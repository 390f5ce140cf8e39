/** One run between its steps: its events, peaks, samples and failures. Internal. */
package episweep.numerics.integrate.run;
