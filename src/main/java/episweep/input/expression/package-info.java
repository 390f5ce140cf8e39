/** Formulas: parsing, printing, simplifying and differentiating. Internal. */
package episweep.input.expression;
