/** R0 by the next-generation method: its matrices, its formula, and how it depends on each parameter. Internal. */
package episweep.epidemics.symbolic.reproduction;
