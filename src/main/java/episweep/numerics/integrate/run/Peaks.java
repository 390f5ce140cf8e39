package episweep.numerics.integrate.run;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Solution.Peak;
import episweep.numerics.integrate.events.FormulasWithSlopes;
import episweep.numerics.roots.ScalarSearch;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The greatest value that each of a run's peak formulas has had, and when. */
final class Peaks {
    /** An irregular formula is evaluated at the ends of this many parts of each step. */
    private static final int PARTS = 8;

    /** The best of those values is refined if it is within this share of the peak so far, and could so hide a new one. */
    private static final double NEAR_PEAK = 0.1;

    /** Golden sections narrow a bracket by 0.618 each, so these locate a maximum to 1e-9 of a step. */
    private static final int GOLDEN_SECTIONS = 40;

    /** How closely the zero of a slope is located, as a share of the step: far below the polynomial's own error. */
    private static final double TIME_WIDTH = 1e-8;

    private final CompiledProblem system;
    private final double[] parameters;
    private final double relativeTolerance;
    private final FormulasWithSlopes formulas;
    private final double[] inputs;
    private final double[] values;
    private final double[] height;
    private final double[] time;

    /** What a value must exceed to be a new peak, and not a tie with the one whose time is kept. */
    final double[] threshold;

    Peaks(CompiledProblem system, double[] parameters, double relativeTolerance) {
        this.system = system;
        this.parameters = parameters;
        this.relativeTolerance = relativeTolerance;
        formulas = system.peaks;
        inputs = new double[formulas.inputs().size()];
        values = new double[formulas.formulas().size()];
        height = new double[formulas.count()];
        time = new double[height.length];
        Arrays.fill(height, Double.NEGATIVE_INFINITY);
        threshold = height.clone();
    }

    List<Peak> found() {
        Peak[] peaks = new Peak[height.length];
        Arrays.setAll(peaks, k -> new Peak(height[k], time[k]));
        return Arrays.asList(peaks);
    }

    /** Takes in the state at either end of an interval, where a peak needs no level slope. */
    void visitEndpoint(double at, double[] state) {
        System.arraycopy(state, 0, inputs, 0, system.variables);
        formulas.compiled().evaluate(at, inputs, parameters, values);
        for (int k = 0; k < height.length; k++) {
            offer(k, at, values[k]);
        }
    }

    /** Looks for maxima inside a step, as far as {@code until}. */
    void search(DenseOutput step, double until) {
        for (int k = 0; k < height.length; k++) {
            if (system.irregularPeak[k]) {
                searchIrregular(k, step, until);
                continue;
            }
            int slope = height.length + k;
            double rising = evaluate(slope, step, step.start);
            if (!(rising > 0)) {
                // A stiff stepper's polynomials meet at a slight angle, so a maximum can fall on the joint.
                offer(k, step.start, values[k]);
            } else if (evaluate(slope, step, until) <= 0) {
                double width = TIME_WIDTH * (until - step.start);
                double top = ScalarSearch.crossing(
                        at -> evaluate(slope, step, at), step.start, rising, until, values[slope], width);
                offer(k, top, evaluate(k, step, top));
            }
        }
    }

    private void searchIrregular(int k, DenseOutput step, double until) {
        DoubleUnaryOperator formula = at -> evaluate(k, step, at);
        double part = (until - step.start) / PARTS;
        double top = step.start;
        double highest = formula.applyAsDouble(top);
        for (int i = 1; i <= PARTS; i++) {
            double next = i == PARTS ? until : step.start + i * part;
            double value = formula.applyAsDouble(next);
            if (value > highest || Double.isNaN(value)) {
                top = next;
                highest = value;
            }
        }
        if (highest > height[k] - NEAR_PEAK * Math.abs(height[k]) || Double.isNaN(highest)) {
            double low = Math.max(step.start, top - part);
            top = ScalarSearch.summit(formula, low, top, Math.min(until, top + part), GOLDEN_SECTIONS);
            // A formula that is still rising peaks in a later step, or at the end of the interval.
            if (top < until || !(evaluate(height.length + k, step, top) > 0)) {
                offer(k, top, formula.applyAsDouble(top));
            }
        }
    }

    /** Fills {@link #values} with the formulas and their slopes at a time within a step, and returns one of them. */
    private double evaluate(int index, DenseOutput step, double at) {
        formulas.compiled().evaluate(at, step.valuesAndSlopes(at, inputs), parameters, values);
        return values[index];
    }

    private void offer(int k, double at, double value) {
        if (Double.isNaN(value) || value == Double.POSITIVE_INFINITY) {
            throw new Failure.Found(Failure.Kind.PEAK_NOT_FINITE, k);
        }
        if (value > threshold[k]) {
            threshold[k] = value + relativeTolerance * Math.abs(value);
            time[k] = at;
        }
        height[k] = Math.max(height[k], value);
    }
}
