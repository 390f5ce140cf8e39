package episweep.input.job;

import episweep.input.expression.Expr;
import episweep.input.model.Experiment;
import episweep.input.text.Phrase;
import java.util.stream.Stream;

/**
 * A job's {@code solve}: each run takes the lowest value of one name at which a column of its results equals a target.
 *
 * @param varied a parameter or an initial value, and the range of it; the ends do not depend on it
 * @param target a formula of parameters
 */
public record Solve(Experiment.Bounded varied, Phrase column, Expr target) {
    public String name() {
        return varied.parameter();
    }

    /** The job's experiment, in which a point ends with a value of this name. */
    public Experiment varying(Experiment experiment) {
        return experiment.varying(
                Stream.concat(experiment.varied().stream(), Stream.of(name())).toList());
    }
}
