/** Reads SBML Levels 2 and 3 into a model, and refuses whatever a model cannot reproduce. Internal. */
package episweep.input.sbml;
