package episweep.job;

import episweep.design.Design;
import episweep.expression.Expr;
import episweep.model.Model;
import episweep.text.Location;
import java.util.List;
import java.util.Optional;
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
        OptionalDouble trajectoryInterval,
        Optional<Bifurcations> bifurcations,
        Optional<Statistics> statistics,
        Optional<Control> control,
        boolean report,
        Optional<Schedule> schedule) {

    /** The error allowed in one step. An absolute tolerance that is left out follows the population's size. */
    public record Tolerance(double relative, OptionalDouble absolute) {
        public static final Tolerance DEFAULT = new Tolerance(1e-6, OptionalDouble.empty());
    }

    /** An extra column of the results. The formula may use the model's definitions. */
    public record Output(String name, Measure measure, Expr formula) {}

    /**
     * The swept parameter along which special points are sought.
     *
     * @param asked whether the job says so itself; by default it is the first from..to range
     */
    public record Bifurcations(String along, boolean asked, Location where) {}

    /** The columns of the results to summarise; none means the usual ones. */
    public record Statistics(List<String> outputs, Location where) {}

    /** An optimal-control problem. The costs may use the model's definitions. */
    public record Control(List<Bounded> controls, Expr runningCost, Expr finalCost, Location where) {}

    /** A parameter that becomes a function of time; its bounds use only other parameters. */
    public record Bounded(String parameter, Expr low, Expr high) {}

    /** A cron line that is known to parse. */
    public record Schedule(String cron, Location where) {}

    /** How a formula's course over time becomes one number. */
    public enum Measure {
        PEAK,
        PEAK_TIME,
        INTEGRAL,
        FINAL
    }
}
