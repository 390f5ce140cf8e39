/** Events, and the places where a formula is not smooth: both end an interval of integration. Internal. */
package episweep.numerics.integrate.events;
