package episweep.epidemics.fit;

import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.point.SampledRuns;
import episweep.input.expression.Expr;
import episweep.input.fit.FitProblem;
import episweep.input.fit.FitProblem.Dataset;
import episweep.input.fit.FitProblem.Observation;
import episweep.input.fit.FitProblem.Observed;
import episweep.input.model.Experiment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A fit's model, compiled once to be read at the times of all its datasets. Threads may share it. */
final class ObservedModel {
    /** The loosest relative tolerance of a fit's runs. A log-likelihood sums the errors of many large counts. */
    private static final double TOLERANCE = 1e-8;

    /** About how many runs the search and the profiles make, for each pair of unknowns, and the chains for each draw. */
    private static final long RUNS_FOR_EACH_PAIR = 200;

    private static final long RUNS_FOR_EACH_DRAW = 8;

    /** With fewer unknowns the blocks of a profile leave most lanes idle, and one run at a time was measured to be faster. */
    private static final int UNKNOWNS_FOR_LANES = 8;

    /**
     * Where an observation's mean and dispersion are among a run's samples and their readings.
     *
     * @param first the sample at which its window or its difference begins
     */
    record Place(Observed series, int first, int last, int mean, int dispersion) {
        double meanIn(List<Snapshot> run) {
            if (!series.integral()) {
                double before = series.cumulative() ? run.get(first).readings()[mean] : 0;
                return run.get(last).readings()[mean] - before;
            }
            double sum = 0;
            for (int sample = first + 1; sample <= last; sample++) {
                sum += run.get(sample).readings()[mean];
            }
            return sum;
        }

        double dispersionIn(List<Snapshot> run) {
            return run.get(last).readings()[dispersion];
        }
    }

    final FitProblem problem;
    final SampledRuns runs;

    /** The relative tolerance of the runs. */
    final double tolerance;

    private final double[] times;
    private final Experiment.Sampling sampling;

    ObservedModel(FitProblem problem) {
        this.problem = problem;
        times = problem.datasets().stream()
                .flatMap(dataset -> dataset.observations().stream())
                .flatMapToDouble(observation -> DoubleStream.of(observation.since(), observation.time()))
                .sorted()
                .distinct()
                .toArray();
        List<Expr> readings = new ArrayList<>();
        List<Expr> integrals = new ArrayList<>();
        for (Observed series : problem.observed()) {
            (series.integral() ? integrals : readings).add(series.formula());
            readings.add(series.dispersion());
        }
        sampling = new Experiment.Sampling(
                Arrays.stream(times).boxed().toList(),
                readings.stream().distinct().toList(),
                integrals.stream().distinct().toList());
        double tightening = Math.min(1, TOLERANCE / problem.tolerance().relative());
        tolerance = problem.tolerance().relative() * tightening;
        long unknowns = problem.unknowns().size();
        long searchRuns = unknowns < UNKNOWNS_FOR_LANES ? 0 : RUNS_FOR_EACH_PAIR * unknowns * unknowns;
        runs = new SampledRuns(
                Experiment.of(problem.model(), varied())
                        .until(times[times.length - 1])
                        .with(problem.tolerance().times(tightening))
                        .with(sampling),
                problem.datasets().size() * (searchRuns + RUNS_FOR_EACH_DRAW * problem.draws()));
    }

    /** The names that a {@link #point} gives: the table's, and then the unknowns. */
    List<String> varied() {
        return Stream.concat(problem.given().stream(), problem.names().stream()).toList();
    }

    static double[] point(Dataset dataset, double[] unknowns) {
        int given = dataset.values().size();
        double[] point = new double[given + unknowns.length];
        Arrays.setAll(point, k -> k < given ? dataset.values().get(k) : unknowns[k - given]);
        return point;
    }

    Place place(Observation observation) {
        Observed series = problem.observed().get(observation.series());
        List<Expr> readings = sampling.readings();
        return new Place(
                series,
                Arrays.binarySearch(times, observation.since()),
                Arrays.binarySearch(times, observation.time()),
                series.integral()
                        ? readings.size() + sampling.integrals().indexOf(series.formula())
                        : readings.indexOf(series.formula()),
                readings.indexOf(series.dispersion()));
    }
}
