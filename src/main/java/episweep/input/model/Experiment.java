package episweep.input.model;

import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Expr;
import episweep.input.text.Location;
import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * A model and what is asked of it at each parameter point. A job is an experiment, the points to try, and what to make
 * of the results.
 *
 * @param varied the parameters and initial values that a point gives
 * @param time when a run ends; 0 skips the integration
 * @param extinction fewer infected than this count as none; by default it follows the population's size
 * @param cycles whether the cycle that each run approaches is solved for
 */
public record Experiment(
        Model model,
        List<String> varied,
        double time,
        Tolerance tolerance,
        OptionalDouble extinction,
        List<Output> outputs,
        Sampling sampling,
        Optional<Control> control,
        boolean cycles) {

    /**
     * The error allowed in one step.
     *
     * @param absolute if it is left out, it follows the population's size
     * @param absoluteFactor multiplies the absolute tolerance, whether that is given or not
     */
    public record Tolerance(double relative, OptionalDouble absolute, double absoluteFactor) {
        public static final Tolerance DEFAULT = new Tolerance(1e-6, OptionalDouble.empty(), 1);

        public Tolerance times(double factor) {
            return new Tolerance(relative * factor, absolute, absoluteFactor * factor);
        }
    }

    /**
     * One number that is measured along a run.
     *
     * @param formula it may use the model's definitions, and each {@link BuiltInName}
     * @param at the time of a {@link Measure#VALUE}, as a formula of parameters; 0 for the others
     * @param line for an element of an output with dimensions, the line that stands for all of them
     */
    public record Output(String name, Measure measure, Expr formula, Expr at, Optional<Strata.Line> line) {
        public Output(String name, Measure measure, Expr formula, Expr at) {
            this(name, measure, formula, at, Optional.empty());
        }

        public Output(String name, Measure measure, Expr formula) {
            this(name, measure, formula, Expr.ZERO);
        }
    }

    /** How a formula's values over time becomes one number. */
    public enum Measure {
        PEAK,
        PEAK_TIME,
        INTEGRAL,
        FINAL,
        LOWEST,
        /** When a condition first holds. */
        FIRST_TIME,
        /** The value at one time. */
        VALUE;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * When a run's state is kept.
     *
     * @param times ascending, from 0 to the end
     * @param readings formulas that are evaluated at each of those times
     * @param integrals formulas that are integrated from the time before, or from 0, to each
     * @param columns the names that a job gives to those readings and integrals
     */
    public record Sampling(List<Double> times, List<Expr> readings, List<Expr> integrals, List<NamedReading> columns) {
        public static final Sampling NONE = new Sampling(List.of(), List.of());

        /** A time within this share of the interval from the end is the end, but for rounding. */
        private static final double SAME_AS_END = 1e-9;

        /** One of the readings, or one of the integrals, by its place among those. */
        public record NamedReading(String name, boolean integral, int place) {}

        public Sampling(List<Double> times, List<Expr> readings, List<Expr> integrals) {
            this(times, readings, integrals, List.of());
        }

        public Sampling(List<Double> times, List<Expr> readings) {
            this(times, readings, List.of());
        }

        public Expr formula(NamedReading column) {
            return (column.integral ? integrals : readings).get(column.place);
        }

        /** At 0, every, 2·every and so on in exact decimals, and at the end. */
        public static Sampling every(double every, double end, List<Expr> readings) {
            BigDecimal step = new BigDecimal(Numbers.exact(every));
            List<Double> times = new ArrayList<>();
            double justBeforeEnd = end - SAME_AS_END * every;
            for (BigDecimal time = BigDecimal.ZERO; time.doubleValue() < justBeforeEnd; time = time.add(step)) {
                times.add(time.doubleValue());
            }
            times.add(end);
            return new Sampling(times, readings);
        }
    }

    /** An optimal-control problem. The costs may use the model's definitions. */
    public record Control(List<Bounded> controls, Expr runningCost, Expr finalCost, Location where) {}

    /** A parameter that becomes a function of time; its bounds use only other parameters. */
    public record Bounded(String parameter, Expr low, Expr high) {}

    /** The analysis of a model in which these names are varied, without a run. */
    public static Experiment of(Model model, List<String> varied) {
        return new Experiment(
                model,
                varied,
                0,
                Tolerance.DEFAULT,
                OptionalDouble.empty(),
                List.of(),
                Sampling.NONE,
                Optional.empty(),
                false);
    }

    public Experiment until(double end) {
        return new Experiment(model, varied, end, tolerance, extinction, outputs, sampling, control, cycles);
    }

    public Experiment varying(List<String> names) {
        return new Experiment(model, names, time, tolerance, extinction, outputs, sampling, control, cycles);
    }

    public Experiment with(Tolerance other) {
        return new Experiment(model, varied, time, other, extinction, outputs, sampling, control, cycles);
    }

    public Experiment with(Sampling other) {
        return new Experiment(model, varied, time, tolerance, extinction, outputs, other, control, cycles);
    }

    public Experiment withCycles(boolean sought) {
        return new Experiment(model, varied, time, tolerance, extinction, outputs, sampling, control, sought);
    }

    /** The names whose values are not the model's own: the varied and the controlled. */
    public List<String> changing() {
        return Stream.concat(varied.stream(), controlled().stream()).toList();
    }

    /** The outputs that have dimensions, each with the position of its first element among the {@link #outputs}. */
    public Map<ArrayShape, Integer> outputArrays() {
        Map<ArrayShape, Integer> arrays = new LinkedHashMap<>();
        for (int k = 0; k < outputs.size(); k++) {
            int position = k;
            outputs.get(k)
                    .line()
                    .ifPresent(line -> arrays.putIfAbsent(line.left().array(), position));
        }
        return arrays;
    }

    /** The parameters that become functions of time. */
    public List<String> controlled() {
        return control.stream()
                .flatMap(problem -> problem.controls().stream())
                .map(Bounded::parameter)
                .toList();
    }
}
