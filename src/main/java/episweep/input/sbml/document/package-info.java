/** An SBML file as it is written: its XML, the elements that are supported, its MathML and its heading. Internal. */
package episweep.input.sbml.document;
