/** Turns formulas into JVM bytecode: scalar, and across lanes on the Vector API. */
package episweep.compile;
