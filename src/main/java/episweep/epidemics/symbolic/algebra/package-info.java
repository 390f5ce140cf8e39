/** Exact algebra within limits of size and time: rational functions, matrices, equations and inequalities. Internal. */
package episweep.epidemics.symbolic.algebra;
