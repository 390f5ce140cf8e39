/** Global stability: the region that solutions end up in, and Lyapunov functions on it, proved or sampled. Internal. */
package episweep.epidemics.symbolic.lyapunov;
