package episweep.epidemics.longrun;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.longrun.late.LatePoint;
import episweep.numerics.linear.Vectors;
import episweep.numerics.shooting.TimeWindow;
import java.util.Arrays;
import java.util.BitSet;

/** A periodic model at one point, on its way through the stages that find its R0. The stages take many side by side. */
final class PeriodicPoint {
    final LatePoint late;

    /** The infected that lead to new infections. */
    final BitSet spreading;

    /** The uninfected that do more than accumulate. */
    final BitSet uninfected;

    /** Whether the rates are of degree one, so that only the shares of the compartments matter. */
    final boolean homogeneous;

    /** Whether the rates of the uninfected are affine, so that they have one periodic state or one family of them. */
    final boolean affine;

    /** The compartments at the start of a period. In the end that is the periodic disease-free state. */
    double[] state;

    /** A first guess, and in the end the answer. */
    double r0;

    /** The logarithm of the factor by which a trace of infection grows in a period. */
    double growth = Double.NaN;

    /** The same for a population that grows or shrinks without end; else 0. */
    double populationGrowth;

    /** The derivative of the growth by the logarithm of 1/R0, along a chord of the search, and its relative error. */
    double slope = Double.NaN;

    double slopeError = Double.NaN;

    /** How many periods it takes a trace of infection to forget how it began, where that is how its growth is found. */
    int periodsToMix = 1;

    /** Why there is no answer, or "". */
    String fault = "";

    PeriodicPoint(LatePoint late, ModelAtPoint model) {
        this.late = late;
        spreading = Vectors.setOf(model.structure.spreading);
        uninfected = Vectors.setOf(model.structure.live);
        uninfected.andNot(model.epidemic.infected);
        homogeneous = model.structure.hasShares();
        affine = model.structure.settlesLinearly;
        state = late.state();
        r0 = 1;
    }

    /** The parameters of a problem in a {@link TimeWindow} of some periods, whose own follow those of the model. */
    double[] parameters(double absoluteTolerance, int periods, double... own) {
        double[] model = late.parameters();
        double[] all = Arrays.copyOf(model, model.length + own.length);
        all[model.length - 1] = absoluteTolerance;
        System.arraycopy(own, 0, all, model.length, own.length);
        return TimeWindow.parameters(all, late.phase(), periods * late.period());
    }

    /** The size of the uninfected together, or 1 if there are none. */
    double scale() {
        double scale = Vectors.norm(state, Vectors.indices(uninfected));
        return scale > 0 ? scale : 1;
    }
}
