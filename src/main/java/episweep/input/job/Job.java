package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.Location;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A checked job.
 *
 * @param experiment its model has the job's {@code parameters} and {@code set} applied
 * @param trajectoryInterval the time between rows of trajectories.csv, if the job asks for them
 * @param strata whether the results are also written by level
 * @param keep how many finished sweeps the output folder keeps after a run, if not all
 */
public record Job(
        String name,
        Experiment experiment,
        Design design,
        OptionalDouble trajectoryInterval,
        Optional<Bifurcations> bifurcations,
        Optional<Statistics> statistics,
        boolean strata,
        boolean report,
        Optional<Schedule> schedule,
        OptionalInt keep) {

    /** A job that keeps every sweep. */
    public Job(
            String name,
            Experiment experiment,
            Design design,
            OptionalDouble trajectoryInterval,
            Optional<Bifurcations> bifurcations,
            Optional<Statistics> statistics,
            boolean report,
            Optional<Schedule> schedule) {
        this(
                name,
                experiment,
                design,
                trajectoryInterval,
                bifurcations,
                statistics,
                false,
                report,
                schedule,
                OptionalInt.empty());
    }

    /**
     * The swept parameter along which special points are sought.
     *
     * @param asked whether the job says so itself; by default it is the first from..to range
     */
    public record Bifurcations(String along, boolean asked, Location where) {}

    /** The columns of the results to summarise; none means the usual ones. */
    public record Statistics(List<String> outputs, Location where) {}

    /** A cron line that is known to parse. */
    public record Schedule(String cron, Location where) {}

    public Model model() {
        return experiment.model();
    }

    public double time() {
        return experiment.time();
    }
}
