/** Follows a curve F(x, p) = 0 around its folds, and locates the zeros of test functions on it. Internal. */
package episweep.numerics.continuation;
