/** The R0 and the regime of a model that changes with time, once it has become constant or periodic. Internal. */
package episweep.epidemics.longrun;
