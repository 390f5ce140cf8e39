package episweep.numerics.integrate.events;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.roots.ScalarSearch;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/** Locates the changes of switches that depend on the state, such as I > 50, within a step. Threads share it. */
public final class StateSwitches {
    /** How many parts of a step are looked at for a switch that changes and changes back. */
    private static final int PARTS = 4;

    /** How closely an extremum is located, as a share of a part. Its value is then off by the square of that. */
    private static final double EXTREMUM_WIDTH = 1e-6;

    /** The switches, and then the slope of what each compares. */
    private final FormulasWithSlopes switches;

    public StateSwitches(List<Expr> formulas, List<Expr> variables, List<Expr> parameters) {
        List<Expr> compared = formulas.stream()
                .map(node -> node.op() == Op.FLOOR ? node.arg(0) : node.arg(0).minus(node.arg(1)))
                .toList();
        switches = FormulasWithSlopes.of(formulas, compared, variables, parameters);
    }

    public boolean isEmpty() {
        return switches.count() == 0;
    }

    /** The first time in the step at which a switch changes, or infinity. */
    public double firstChange(DenseOutput step, double[] parameters) {
        double[] inputs = new double[switches.inputs().size()];
        DoubleFunction<double[]> at =
                time -> switches.compiled().evaluate(time, switches.inputsAt(step, time, inputs), parameters);
        double[] atStart = at.apply(step.start);
        Predicate<double[]> hasChanged = now -> !Arrays.equals(atStart, 0, switches.count(), now, 0, switches.count());
        double[] before = atStart;
        double low = step.start;
        for (int part = 1; part <= PARTS; part++) {
            double high = part == PARTS ? step.end : step.start + step.length() * part / PARTS;
            double[] after = at.apply(high);
            double changedBy = hasChanged.test(after) ? high : Double.POSITIVE_INFINITY;
            for (int k = switches.count(); k < after.length; k++) {
                if (before[k] * after[k] < 0) {
                    // What is compared has an extremum here, which may lie just beyond its threshold.
                    int slope = k;
                    double width = EXTREMUM_WIDTH * (high - low);
                    double extremum =
                            ScalarSearch.crossing(t -> at.apply(t)[slope], low, before[k], high, after[k], width);
                    changedBy = extremum < changedBy && hasChanged.test(at.apply(extremum)) ? extremum : changedBy;
                }
            }
            if (changedBy <= high) {
                return ScalarSearch.first(t -> hasChanged.test(at.apply(t)), low, changedBy);
            }
            before = after;
            low = high;
        }
        return Double.POSITIVE_INFINITY;
    }
}
