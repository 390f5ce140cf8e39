/** All that happens along one parameter: to the equilibria, to the long run of a changing model, and to the cycles. Internal. */
package episweep.epidemics.diagram;
