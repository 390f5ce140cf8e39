/** What a model's formulas say about its disease, whatever the parameters: their terms, and which are new infections. Internal. */
package episweep.epidemics.infection;
