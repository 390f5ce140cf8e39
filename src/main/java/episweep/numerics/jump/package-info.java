/** Markov jump processes: whole counts that change by random events, and what is recorded of them. Internal. */
package episweep.numerics.jump;
