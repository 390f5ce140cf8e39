/**
 * Optimal control of differential equations by bounded functions of time.
 *
 * <p>A control is linear between the nodes of a mesh. {@code Search} improves it by differential dynamic programming,
 * which is Newton's method on Pontryagin's conditions, and refines the mesh where the cost is in doubt. {@code Replay}
 * then applies it with the ordinary solver, which gives every reported number and checks the search's arithmetic. Internal.
 */
package episweep.epidemics.control;
