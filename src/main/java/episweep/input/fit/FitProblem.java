package episweep.input.fit;

import episweep.input.expression.Expr;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A job's {@code fit}, checked and with its data.
 *
 * @param model the job's, with the fit's own {@code set} applied
 * @param given the names to which the job's table gives values
 * @param datasets one for each row of the table, or a single one
 * @param draws how many are wanted from the posterior, which may be 0
 * @param text the value of {@code fit} as lines that need no other file
 */
public record FitProblem(
        Model model,
        Experiment.Tolerance tolerance,
        List<Unknown> unknowns,
        List<Observed> observed,
        List<String> given,
        List<Dataset> datasets,
        int draws,
        long seed,
        String text) {

    /** A parameter or an initial value to estimate, and its bounds. */
    public record Unknown(String name, double low, double high) {}

    /** How observations scatter around what the model says. */
    public enum Noise {
        POISSON,
        NEGATIVE_BINOMIAL,
        NORMAL,
        LOGNORMAL;

        /** As a job spells it. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        public boolean isOfCounts() {
            return this == POISSON || this == NEGATIVE_BINOMIAL;
        }

        /** The key of its second parameter. */
        public Optional<String> dispersionKey() {
            return this == POISSON ? Optional.empty() : Optional.of(this == NEGATIVE_BINOMIAL ? "size" : "sd");
        }
    }

    /**
     * One series of the data, and what the model says that it should be.
     *
     * @param integral whether the formula is integrated over a window, and not read at one time
     * @param cumulative whether the series is a running total, of which the differences are fitted
     * @param over the length of the windows, if the job gives it
     * @param dispersion the noise's {@code size} or {@code sd}; 1 if it has none
     */
    public record Observed(
            String name,
            Expr formula,
            boolean integral,
            boolean cumulative,
            OptionalDouble over,
            Noise noise,
            Expr dispersion) {}

    /**
     * One number to fit.
     *
     * @param series its place among the {@link #observed}
     * @param since when its window or its difference begins; for a plain value, its own time
     */
    public record Observation(int series, double since, double time, double value) {}

    /**
     * The data of one fit.
     *
     * @param values one for each of the {@link #given} names
     * @param observations by series, and then in order of time
     * @param remarks what the user should know of how the data were read
     */
    public record Dataset(List<Double> values, List<Observation> observations, List<String> remarks) {}

    public List<String> names() {
        return unknowns.stream().map(Unknown::name).toList();
    }
}
