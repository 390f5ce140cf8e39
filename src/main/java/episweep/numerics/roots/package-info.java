/** Zeros of functions: bracketed searches in one variable, and Newton's method in many. Internal. */
package episweep.numerics.roots;
