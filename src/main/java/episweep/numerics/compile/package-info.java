/** Turns formulas into JVM bytecode: scalar, and across lanes on the Vector API. Internal. */
package episweep.numerics.compile;
