package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.fit.FitProblem;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Stochastic;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A checked job.
 *
 * @param experiment its model has the job's {@code parameters} and {@code set} applied
 * @param trajectoryInterval the time between rows of trajectories.csv, if the job asks for them
 * @param solve what each run solves for; that name is not among the varied ones of the experiment or the design
 * @param stochastic how the model is run with chance, if it is
 * @param strata whether the results are also written by level
 * @param keep how many finished sweeps the output folder keeps after a run, if not all
 * @param fit until it has been made, the design's estimated values are NaN
 */
public record Job(
        String name,
        Experiment experiment,
        Design design,
        OptionalDouble trajectoryInterval,
        Optional<Solve> solve,
        Optional<Stochastic> stochastic,
        Optional<Bifurcations> bifurcations,
        Optional<Statistics> statistics,
        boolean strata,
        boolean report,
        Optional<Schedule> schedule,
        OptionalInt keep,
        Optional<FitProblem> fit) {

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
                Optional.empty(),
                Optional.empty(),
                bifurcations,
                statistics,
                false,
                report,
                schedule,
                OptionalInt.empty(),
                Optional.empty());
    }

    /**
     * The swept parameter along which special points are sought.
     *
     * @param asked whether the job says so itself; by default it is the first from..to range
     */
    public record Bifurcations(String along, boolean asked, Location where) {}

    /**
     * What to summarise.
     *
     * @param outputs columns of the results; none means the usual ones
     * @param overTime columns of the trajectories
     */
    public record Statistics(List<String> outputs, List<Phrase> overTime, Location where) {
        public Statistics(List<String> outputs, Location where) {
            this(outputs, List.of(), where);
        }
    }

    /** A cron line that is known to parse. */
    public record Schedule(String cron, Location where) {}

    /** The job that runs once its fit has given these {@link episweep.input.design.Estimates#numbers}. */
    public Job withEstimates(double[] numbers) {
        return new Job(
                name,
                experiment,
                design.withEstimates(numbers),
                trajectoryInterval,
                solve,
                stochastic,
                bifurcations,
                statistics,
                strata,
                report,
                schedule,
                keep,
                fit);
    }

    public Model model() {
        return experiment.model();
    }

    /** The experiment whose points are a run's values of the design, and then of what it has solved for. */
    public Experiment solvedExperiment() {
        return solve.map(own -> own.varying(experiment)).orElse(experiment);
    }

    /** How many runs each point of the design has. */
    public long replicates() {
        return stochastic.map(Stochastic::replicates).orElse(1L);
    }

    /** How many runs there are. Those of one point follow one another. */
    public long runs() {
        return design.size() * replicates();
    }

    public double time() {
        return experiment.time();
    }
}
