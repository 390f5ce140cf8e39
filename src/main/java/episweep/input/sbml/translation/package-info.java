/** Turns an SBML model's species, reactions, rules and events into compartments, flows and events. Internal. */
package episweep.input.sbml.translation;
