/** One parameter point in, one typed result out: the analysis, the run and its outcome. Internal. */
package episweep.epidemics.point;
