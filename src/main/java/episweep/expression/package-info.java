/** Formulas: parsing, printing, simplifying and differentiating. */
package episweep.expression;
