package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A compiled problem with constant delays, whose past before t = 0 is its initial state. Threads may share it. */
public final class DelaySolver {
    private final Equations equations;
    private final Formulas lags;
    private final int[] sources;

    /** How many variables the problem has of its own. */
    private final int own;

    public DelaySolver(Problem problem, Delays delays) {
        equations = new Equations(delays.widened(problem));
        // A lag such as a − b may be below zero by rounding.
        lags = new Formulas(
                delays.terms().stream()
                        .map(term -> term.arg(1).apply(Op.MAX, Expr.ZERO))
                        .toList(),
                List.of(),
                problem.parameters());
        List<Expr> symbols = problem.symbols();
        sources = delays.terms().stream()
                .mapToInt(term -> symbols.indexOf(term.arg(0)))
                .toArray();
        own = symbols.size();
    }

    /** Solves one run. A lag that is undefined fails it. */
    public Solution solve(double[] parameters, double[] initial) {
        RunState course = course(parameters, initial);
        DelayedSteps steps = steps(course);
        if (course.begin()) {
            steps.finish();
        }
        return new Finished(course);
    }

    RunState course(double[] parameters, double[] initial) {
        TimeSwitch[] switches = equations.timeSwitches.stream()
                .map(formula -> new TimeSwitch(formula, equations.parameters, equations.problem.end()))
                .toArray(TimeSwitch[]::new);
        return new RunState(equations, switches, parameters, initial);
    }

    /** Gives a course that has not begun its history. */
    DelayedSteps steps(RunState course) {
        course.history = new History(course, sources, lags.evaluate(0, course.state, course.parameters));
        return new DelayedSteps(course, course.history);
    }

    private Failure narrowed(Failure failure) {
        List<Double> state = new ArrayList<>(failure.state());
        List<Double> parameters = new ArrayList<>(
                failure.parameters().subList(0, equations.problem.parameters().size()));
        parameters.addAll(state.subList(own, equations.variables));
        state.subList(own, equations.variables).clear();
        int culprit = failure.culprit();
        boolean ofUnknown = switch (failure.kind()) {
            case TIMETABLE, ENDLESS_EVENTS, PEAK_NOT_FINITE -> false;
            default -> true;
        };
        if (ofUnknown && culprit >= own) {
            culprit = culprit < equations.variables ? sources[culprit - own] : culprit - sources.length;
        }
        return new Failure(failure.kind(), failure.time(), culprit, state, parameters);
    }

    /** The values with the delayed ones cut out, and as many spare places at the end. */
    private double[] withoutDelayed(double[] values, int spare) {
        double[] rest = Arrays.copyOf(values, values.length - sources.length + spare);
        System.arraycopy(values, equations.variables, rest, own, values.length - equations.variables);
        return rest;
    }

    private double[] delayedLast(double[] sample) {
        double[] moved = withoutDelayed(sample, sources.length);
        System.arraycopy(sample, own, moved, moved.length - sources.length, sources.length);
        return moved;
    }

    private double[] withDelayed(double[] parameters, double[] state) {
        int count = equations.problem.parameters().size();
        double[] all = Arrays.copyOf(parameters, count + sources.length);
        System.arraycopy(state, own, all, count, sources.length);
        return all;
    }

    /** It keeps nothing of the course, since a block of runs would then keep all their histories. */
    private final class Finished implements Solution {
        private final Optional<Failure> failure;
        private final double[] state;
        private final double[] parameters;
        private final List<double[]> samples;
        private final Peaks peaks;
        private final double vanishedAt;

        Finished(RunState course) {
            failure = course.failure().map(DelaySolver.this::narrowed);
            state = withoutDelayed(course.state, 0);
            parameters = withDelayed(course.parameters, course.state);
            samples =
                    course.samples().stream().map(DelaySolver.this::delayedLast).toList();
            peaks = course.peaks;
            vanishedAt = course.vanishedAt();
        }

        @Override
        public Optional<Failure> failure() {
            return failure;
        }

        @Override
        public double[] state() {
            return state;
        }

        @Override
        public double[] parameters() {
            return parameters;
        }

        @Override
        public double peak(int signal) {
            return peaks.height(signal);
        }

        @Override
        public double peakTime(int signal) {
            return peaks.time(signal);
        }

        @Override
        public List<double[]> samples() {
            return samples;
        }

        @Override
        public double vanishedAt() {
            return vanishedAt;
        }
    }
}
