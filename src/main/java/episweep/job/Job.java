package episweep.job;

import episweep.design.Design;
import episweep.expression.Expr;
import episweep.model.Model;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A checked job.
 *
 * @param model with the job's {@code parameters} and {@code set} applied
 * @param time 0 skips integration
 * @param trajectoryInterval the time between rows of trajectories.csv, if the job asks for them
 */
public record Job(
        String name,
        Model model,
        Design design,
        double time,
        Tolerance tolerance,
        OptionalDouble extinction,
        List<Output> outputs,
        OptionalDouble trajectoryInterval) {

    /** The error allowed in one step. An absolute tolerance that is left out follows the population's size. */
    public record Tolerance(double relative, OptionalDouble absolute) {
        public static final Tolerance DEFAULT = new Tolerance(1e-6, OptionalDouble.empty());
    }

    /** An extra column of the results. The formula may use the model's definitions. */
    public record Output(String name, Measure measure, Expr formula) {}

    /** How a formula's course over time becomes one number. */
    public enum Measure {
        PEAK,
        PEAK_TIME,
        INTEGRAL,
        FINAL
    }
}
