/** Estimates of a model's parameters from data, with their intervals and what the data cannot tell. Internal. */
package episweep.epidemics.fit;
