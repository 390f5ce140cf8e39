/** What a model that changes with time turns into: constant or periodic rates, after its last change. Internal. */
package episweep.epidemics.longrun.late;
