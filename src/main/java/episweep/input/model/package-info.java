/** A checked compartment model, its YAML reader and writer, and the built-in models. Internal. */
package episweep.input.model;
