package episweep.numerics.integrate.run;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Solution.Peak;
import episweep.numerics.integrate.Solution.Shape;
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

    /**
     * A peak is sharp if the formula varies by more tolerances than this within its step. Its time is then right to about
     * 0.05%, whereas the ripple that the steps' errors leave on a plateau is a few tolerances high.
     */
    private static final double LEAST_RELIEF = 20;

    /** The errors of a run add up to hundreds of tolerances, so two maxima that are this close may be in the wrong order. */
    private static final double RIVAL = 300;

    /** A run that is made again more tightly takes this many of its tolerances for a tie, so that its drift breaks none. */
    private static final double TIE_WHEN_TIGHTENED = 100;

    /** A formula that ends within this many tolerances of its peak has not come down from it. */
    private static final double LEVEL = 10;

    /** It is level at the peak if, at its last pace, it would have gained fewer tolerances than this since time 0. */
    private static final double LEAST_GAIN = 1000;

    private final CompiledProblem system;
    private final double[] parameters;
    private final double relativeTolerance;
    private final boolean tightened;
    private final FormulasWithSlopes formulas;
    private final double[] inputs;
    private final double[] values;
    private final double[] height;
    private final double[] time;
    private final Shape[] shape;

    /** Whether the peak only just exceeded an earlier maximum, as the waves do that close in on a cycle from below. */
    private final boolean[] closesInOnCycle;

    /** What a value must exceed to be a new peak, and not a tie with the one whose time is kept. */
    final double[] threshold;

    Peaks(CompiledProblem system, double[] parameters, double toleranceFactor) {
        this.system = system;
        this.parameters = parameters;
        relativeTolerance = toleranceFactor * system.problem.relativeTolerance();
        tightened = toleranceFactor < 1;
        formulas = system.peaks;
        inputs = new double[formulas.inputs().size()];
        values = new double[formulas.formulas().size()];
        height = new double[formulas.count()];
        time = new double[height.length];
        closesInOnCycle = new boolean[height.length];
        shape = new Shape[height.length];
        Arrays.fill(shape, Shape.SHARP);
        Arrays.fill(height, Double.NEGATIVE_INFINITY);
        threshold = height.clone();
    }

    /** The peaks of a run whose last state has been visited. */
    List<Peak> found() {
        Peak[] peaks = new Peak[height.length];
        for (int k = 0; k < peaks.length; k++) {
            // A level stretch that the formula later leaves has a true top, which a tighter run may find.
            boolean cameDown = height[k] - values[k] > LEVEL * relativeTolerance * Math.abs(height[k]);
            boolean mayBeFound = shape[k] == Shape.PLATEAU && cameDown && !closesInOnCycle[k];
            peaks[k] = new Peak(height[k], time[k], mayBeFound ? Shape.SHALLOW : shape[k]);
        }
        return Arrays.asList(peaks);
    }

    /** Takes in the state that an interval opens with, or that the run ends with. */
    void visit(double at, double[] state) {
        System.arraycopy(state, 0, inputs, 0, system.variables);
        formulas.compiled().evaluate(at, inputs, parameters, values);
        for (int k = 0; k < height.length; k++) {
            if (offer(k, at, values[k])) {
                shape[k] = Shape.SHARP;
            }
        }
    }

    /** Looks for maxima in a step as far as {@code until}. If that ends an interval, a peak there needs no level slope. */
    void search(DenseOutput step, double until, boolean endsInterval) {
        for (int k = 0; k < height.length; k++) {
            if (system.irregularPeak[k]) {
                searchIrregular(k, step, until);
            } else {
                searchSmooth(k, step, until);
            }
            if (endsInterval) {
                offerWithin(k, step, until, until);
            }
        }
    }

    private void searchSmooth(int k, DenseOutput step, double until) {
        int slope = height.length + k;
        double rising = evaluate(slope, step, step.start);
        if (!(rising > 0)) {
            // A stiff stepper's polynomials meet at a slight angle, so a maximum can fall on the joint.
            if (offer(k, step.start, values[k])) {
                shape[k] = shapeOf(k, step, until);
            }
        } else if (evaluate(slope, step, until) <= 0) {
            double width = TIME_WIDTH * (until - step.start);
            DoubleUnaryOperator slopeAt = at -> evaluate(slope, step, at);
            double top = ScalarSearch.crossing(slopeAt, step.start, rising, until, values[slope], width);
            offerWithin(k, step, until, top);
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
                offerWithin(k, step, until, top);
            }
        }
    }

    /** Fills {@link #values} with the formulas and their slopes at a time within a step, and returns one of them. */
    private double evaluate(int index, DenseOutput step, double at) {
        formulas.compiled().evaluate(at, formulas.inputsAt(step, at, inputs), parameters, values);
        return values[index];
    }

    /** Takes in a maximum within a step, and compares it with the peak if that lies on an earlier wave. */
    private void offerWithin(int k, DenseOutput step, double until, double at) {
        double value = evaluate(k, step, at);
        boolean apart = step.start - time[k] > 2 * step.length();
        boolean rivals = at < until && apart && Math.abs(value - height[k]) < RIVAL * tie() * Math.abs(value);
        if (offer(k, at, value)) {
            shape[k] = shapeOf(k, step, until);
            closesInOnCycle[k] = rivals && tightened;
        } else if (rivals && closesInOnCycle[k]) {
            shape[k] = Shape.PLATEAU;
        }
        shape[k] = rivals && shape[k] == Shape.SHARP ? Shape.SHALLOW : shape[k];
    }

    /** Judges a new peak by its relief: how far the formula is below it at the lower end of its step. */
    private Shape shapeOf(int k, DenseOutput step, double until) {
        double lower = Math.min(evaluate(k, step, step.start), evaluate(k, step, until));
        double reliefInTolerances = (height[k] - lower) / (relativeTolerance * Math.abs(height[k]));
        double reliefSinceStart = reliefInTolerances * time[k] / (until - step.start);
        if (reliefInTolerances > LEAST_RELIEF) {
            return Shape.SHARP;
        }
        return reliefSinceStart < LEAST_GAIN && reliefInTolerances < LEVEL ? Shape.PLATEAU : Shape.SHALLOW;
    }

    /** Takes in a value, and says whether it is a new peak and not a tie. */
    private boolean offer(int k, double at, double value) {
        if (Double.isNaN(value) || value == Double.POSITIVE_INFINITY) {
            throw new Failure.Found(Failure.Kind.PEAK_NOT_FINITE, k);
        }
        height[k] = Math.max(height[k], value);
        if (value <= threshold[k]) {
            return false;
        }
        threshold[k] = value + tie() * Math.abs(value);
        time[k] = at;
        closesInOnCycle[k] = false;
        return true;
    }

    private double tie() {
        double tie = tightened ? TIE_WHEN_TIGHTENED * relativeTolerance : relativeTolerance;
        return Math.max(tie, system.problem.observables().peakResolution());
    }
}
