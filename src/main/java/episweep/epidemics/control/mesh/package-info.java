/** A control problem on a mesh, with controls that are linear between its nodes: its steps and their derivatives. Internal. */
package episweep.epidemics.control.mesh;
