/** Small dense matrices, without allocation for each problem. Internal. */
package episweep.numerics.linear;
