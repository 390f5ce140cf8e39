/** What a paper derives by hand from one model: R0 as a formula, Routh–Hurwitz conditions, and Lyapunov functions. Internal. */
package episweep.epidemics.symbolic;
