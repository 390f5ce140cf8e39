/** A model at one point, in the three forms that its analysis uses: formulas, exact rates and numbers. Internal. */
package episweep.epidemics.symbolic.model;
