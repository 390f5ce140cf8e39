/** Small dense matrices, without allocation for each problem. */
package episweep.linear;
