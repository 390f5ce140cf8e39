package episweep.output.report;

import episweep.epidemics.chance.Replicate;
import episweep.epidemics.chance.ReplicateEvaluator;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.regime.Outcome;
import episweep.input.expression.Expr;
import episweep.input.job.Job;
import episweep.input.model.Experiment.Sampling;
import episweep.input.model.Model;
import episweep.output.statistics.PointMeans;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import episweep.sweep.CompartmentColumns;
import episweep.sweep.Sweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The replicates of typical points: the distribution of their final sizes, and a fan of their courses. The courses are
 * simulated again, and are those of the stored runs, since what is recorded does not change a path.
 */
final class ChanceSection {
    private static final int MOST_POINTS = 6;

    /** At this chance of an outbreak, minor and major ones are both common, and their sizes lie well apart. */
    private static final double TWO_HUMPS = 0.6;

    private static final int MOST_COUNTED = 100_000;
    private static final int MOST_BINS = 60;
    private static final int INTERVALS = 250;

    /** The replicates that are drawn one by one, and the most that the fan's bands rest on. */
    private static final int SINGLE_COURSES = 20;

    private static final int MOST_IN_FAN = 500;

    /** About how long the replicates of one fan may take, once the single courses are made. */
    private static final double SECONDS_FOR_FAN = 1;

    private static final List<Double> BANDS = List.of(0.025, 0.25, 0.5, 0.75, 0.975);

    private final SweepOverview overview;
    private final Job job;
    private final Sweep sweep;

    /** The column whose distribution is drawn. */
    private final String size;

    /** The compartments whose sum is drawn: the counted infected, or else the first that the model declares. */
    private final List<String> drawn;

    private ChanceSection(SweepOverview overview) {
        this.overview = overview;
        job = overview.job;
        sweep = new Sweep(job);
        size = overview.epidemic ? "total_infections" : overview.measure;
        Model model = job.model();
        CompartmentColumns.Span first =
                new CompartmentColumns(model).spans(false).get(0);
        drawn = overview.epidemic
                ? model.infection().counted()
                : model.compartmentNames().subList(0, first.count());
    }

    static Optional<Section> of(SweepOverview overview) {
        if (overview.job.stochastic().isEmpty() || overview.job.time() == 0) {
            return Optional.empty();
        }
        ChanceSection section = new ChanceSection(overview);
        Map<Long, String> chosen = new LinkedHashMap<>(TypicalRuns.of(overview));
        double[] chances = overview.mainColumns.numbers("outbreak_probability");
        IntStream.range(0, chances.length)
                .filter(k -> chances[k] > 0 && chances[k] < 1)
                .boxed()
                .min(Comparator.comparingDouble(k -> Math.abs(chances[k] - TWO_HUMPS)))
                .ifPresent(k -> chosen.putIfAbsent(
                        overview.mainColumns.row(k), "At this point both a minor and a major outbreak are possible."));
        List<Map.Entry<Long, String>> points =
                chosen.entrySet().stream().limit(MOST_POINTS).toList();
        return Section.drawn(
                "chance",
                "Replicates",
                Json.array(points, point -> section.json(point.getKey(), point.getValue())),
                List.of());
    }

    /** The headline of a job with chance, where it has one. */
    static Optional<String> finding(SweepOverview overview) {
        List<String> clauses = new ArrayList<>();
        percentages(overview, "outbreak_probability")
                .ifPresent(range -> clauses.add("the chance of a major outbreak is " + range));
        percentages(overview, PointMeans.DIED_OUT)
                .ifPresent(
                        range -> clauses.add("by the end the disease has died out in " + range + " of the replicates"));
        String text = String.join(", and ", clauses);
        return text.isEmpty()
                ? Optional.empty()
                : Optional.of(Character.toUpperCase(text.charAt(0)) + text.substring(1));
    }

    private static Optional<String> percentages(SweepOverview overview, String column) {
        DoubleSummaryStatistics shares = finite(overview.mainColumns.numbers(column));
        if (shares.getCount() == 0) {
            return Optional.empty();
        }
        String least = percentage(shares.getMin());
        String most = percentage(shares.getMax());
        return Optional.of(least.equals(most) ? most : least + " to " + most);
    }

    private static String percentage(double share) {
        long parts = 1_000_000_000;
        return Prose.share(Math.round(share * (double) parts), parts);
    }

    private Json json(long point, String why) {
        List<String> columns = new ArrayList<>(List.of("outcome", size));
        columns.addAll(
                overview.epidemic ? List.of("regime", "r0", "outbreak_probability", "extinction_time") : List.of());
        long first = point * job.replicates();
        TableExcerpt stored =
                new TableExcerpt(overview.everyRun, columns, first, Math.min(job.replicates(), MOST_COUNTED));
        double end = stored.texts("outcome").stream().allMatch(Outcome.DISEASE_FREE.key()::equals)
                ? finite(stored.numbers("extinction_time")).getMax()
                : job.time();
        return Json.object()
                .put("firstRun", first + 1)
                .put("replicates", job.replicates())
                .put("point", overview.point(point))
                .put("why", why.replace("This run", "This point").replace("first run", "first point"))
                .put("regime", stored.texts("regime").get(0))
                .put("r0", stored.numbers("r0")[0])
                .put("outbreak", stored.numbers("outbreak_probability")[0])
                .put("sizes", histogram(stored.numbers(size)))
                .put("fan", fan(first, end > 0 ? end : job.time()));
    }

    /** Whole values get bins of a whole width, so that no bin holds more of them than another. */
    private Json histogram(double[] values) {
        DoubleSummaryStatistics range = finite(values);
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double span = range.getCount() == 0 ? 0 : range.getMax() - low;
        boolean whole = Arrays.stream(values).noneMatch(value -> Math.abs(value % 1) > 0);
        double width = whole || span == 0 ? Math.ceil((span + 1) / MOST_BINS) : span / MOST_BINS;
        long[] counts = new long[(int) Math.min(MOST_BINS, span / width + 1)];
        Arrays.stream(values)
                .filter(Double::isFinite)
                .forEach(value -> counts[(int) Math.min(counts.length - 1, (value - low) / width)]++);
        return Json.object()
                .put(
                        "title",
                        overview.captions.ofResult(overview.everyRun
                                .table()
                                .columns()
                                .get(overview.everyRun.table().indexOf(size))))
                .put("counted", range.getCount())
                .put("low", low)
                .put("width", width)
                .put("whole", whole)
                .put("counts", Json.array(counts.length, k -> Json.of(counts[k])));
    }

    private Json fan(long first, double end) {
        List<Double> times = IntStream.rangeClosed(0, INTERVALS)
                .mapToObj(k -> end * (k / (double) INTERVALS))
                .toList();
        Sampling sampling = new Sampling(
                times, List.of(Expr.sum(drawn.stream().map(Expr::symbol).toList())));
        ReplicateEvaluator evaluator = sweep.replicates(sampling);
        int singles = (int) Math.min(job.replicates(), SINGLE_COURSES);
        List<Replicate> replicates = new ArrayList<>(evaluator.evaluate(first, singles));
        double seconds = replicates.stream().map(Replicate::seconds).reduce(0.0, Double::sum) / singles;
        int count = (int) Math.min(job.replicates(), (long) Math.min(MOST_IN_FAN, SECONDS_FOR_FAN / seconds));
        if (count > singles) {
            replicates.addAll(evaluator.evaluate(first + singles, count - singles));
        }
        List<double[]> courses = replicates.stream()
                .map(replicate -> course(replicate.result().trajectory()))
                .toList();
        double[] values = replicates.get(0).values();
        double[] meanField = course(
                Arrays.stream(values).anyMatch(Double::isNaN)
                        ? List.of()
                        : PointEvaluator.integrating(job.solvedExperiment().with(sampling), 1)
                                .evaluate(values)
                                .trajectory());
        return Json.object()
                .put(
                        "title",
                        overview.epidemic
                                ? "infected"
                                : job.model().compartmentArrays().get(0).name())
                .put("end", end)
                .put("count", courses.size())
                .put("bands", BANDS, share -> Json.packed(times.size(), k -> quantile(courses, k, share)))
                .put("singles", courses.subList(0, singles), ChanceSection::packed)
                .put("meanField", packed(meanField));
    }

    /** NaN at the times that a run did not reach. */
    private static double[] course(List<Snapshot> samples) {
        return IntStream.rangeClosed(0, INTERVALS)
                .mapToDouble(k -> k < samples.size() ? samples.get(k).readings()[0] : Double.NaN)
                .toArray();
    }

    private static double quantile(List<double[]> courses, int time, double share) {
        double[] sorted = courses.stream()
                .mapToDouble(course -> course[time])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    private static Json packed(double[] values) {
        return Json.packed(values.length, k -> values[k]);
    }

    private static DoubleSummaryStatistics finite(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    }
}
