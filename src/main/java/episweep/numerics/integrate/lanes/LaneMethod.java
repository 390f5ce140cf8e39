package episweep.numerics.integrate.lanes;

import episweep.input.expression.Expr;
import episweep.numerics.compile.LaneProgram.Assignment;
import episweep.numerics.integrate.DenseOutput;
import java.util.List;

/** The stages of a one-step method, as formulas of {@link LaneRows}. */
interface LaneMethod {
    /**
     * One run of a program.
     *
     * @param stage by how many rows its shifted rows move
     * @param unknowns for how many unknowns it is repeated, from the first; 0 if it is written for all at once
     */
    record Pass(List<Assignment> program, int stage, int unknowns) {
        static Pass once(List<Assignment> program) {
            return new Pass(program, 0, 0);
        }
    }

    /** The time of each stage, as a share of the step. */
    double[] nodes();

    /**
     * They move to the end of the last attempt where it was accepted, and make the next. That leaves the unknowns' values
     * at its end as their trial values, and their slopes at its two ends as the first and the last.
     */
    List<Pass> passes();

    /** After the passes, the error over the step's length, of whichever unknown a repeated program is at. */
    Expr errorRate();

    /** The weights of the slopes in the quartic term of the {@link DenseOutput}. */
    double[] denseWeights();

    /** Whether the polynomials of two steps meet at an angle, so that a maximum can fall on the joint. */
    boolean hasKinks();
}
