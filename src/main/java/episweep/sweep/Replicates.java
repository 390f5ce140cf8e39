package episweep.sweep;

import episweep.epidemics.chance.MeanField;
import episweep.epidemics.chance.Replicate;
import episweep.epidemics.chance.ReplicateEvaluator;
import episweep.epidemics.point.PointEvaluator;
import episweep.input.design.Design;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.input.model.Stochastic;
import episweep.sweep.ResultColumns.Run;
import episweep.sweep.table.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The runs of a job with chance, and their columns. Each point is analysed, and solved for, without chance. */
final class Replicates {
    final ReplicateEvaluator evaluator;

    private final Job job;

    /**
     * Compiles the replicates of a job, with this sampling.
     *
     * @param analysis gives the solution, if the job has a {@code solve}, and the result at some values of the design
     */
    Replicates(
            Job job,
            Experiment.Sampling sampling,
            PointEvaluator meanField,
            Function<List<double[]>, List<Solver.Solved>> analysis) {
        this.job = job;
        Stochastic stochastic = job.stochastic().orElseThrow();
        ReplicateEvaluator.refuseShares(job.experiment(), job.design().point(0).values(), stochastic);
        evaluator = new ReplicateEvaluator(
                job.solvedExperiment().with(sampling),
                stochastic,
                new MeanField(job.design().size(), Optional.of(meanField), indices -> points(indices, analysis)));
    }

    /** The column that follows the point's. */
    static Columns<Run> number(Job job) {
        Columns<Replicate> columns = new Columns<>();
        if (job.stochastic().isPresent()) {
            columns.count("replicate", "its number among the replicates of its point, from 1", Replicate::number);
        }
        return new Columns<Run>().optional(Run::replicate, columns);
    }

    /** The columns that end the row. */
    static Columns<Run> chances(Job job) {
        Columns<Replicate> columns = new Columns<>();
        if (job.stochastic().isPresent() && !job.model().infection().infected().isEmpty()) {
            columns.number(
                            "outbreak_probability",
                            "the chance that the first infected start a major outbreak",
                            Replicate::outbreakProbability)
                    .number("extinction_time", "since when nobody has been infected", Replicate::extinctionTime);
        }
        return new Columns<Run>().optional(Run::replicate, columns);
    }

    List<Run> runs(long first, int count) {
        List<Run> runs = new ArrayList<>(count);
        Design.Point point = job.design().point(first / job.replicates());
        for (Replicate replicate : evaluator.evaluate(first, count)) {
            long index = first + runs.size();
            point = replicate.number() == 1 ? job.design().point(index / job.replicates()) : point;
            double[] values = replicate.values();
            runs.add(new Run(
                    new Design.Point(index, point.values(), point.labels()),
                    job.solve().isPresent() ? values[values.length - 1] : Double.NaN,
                    replicate.result(),
                    Optional.of(replicate)));
        }
        return runs;
    }

    private List<MeanField.Point> points(List<Long> indices, Function<List<double[]>, List<Solver.Solved>> analysis) {
        List<double[]> given = indices.stream()
                .map(index -> job.design().point(index).values())
                .toList();
        List<MeanField.Point> points = new ArrayList<>();
        for (Solver.Solved solved : analysis.apply(given)) {
            double[] values = given.get(points.size());
            if (job.solve().isPresent()) {
                values = Arrays.copyOf(values, values.length + 1);
                values[values.length - 1] = solved.value();
            }
            points.add(new MeanField.Point(values, Optional.of(solved.result())));
        }
        return points;
    }
}
