/** Random variates that have the same bits on every platform and Java. Internal. */
package episweep.numerics.random;
