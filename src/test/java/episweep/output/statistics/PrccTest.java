package episweep.output.statistics;

import static episweep.input.design.Sample.Method.RANDOM;
import static episweep.input.design.Sample.Method.SALTELLI;
import static episweep.input.design.Sample.Method.SOBOL;
import static episweep.output.statistics.Study.line;
import static episweep.output.statistics.Study.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.output.statistics.Study.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;

class PrccTest {
    private static List<Row> prcc(Study study, ToDoubleFunction<double[]> output) {
        return study.with("y", output).answer().indices("y", "prcc");
    }

    private static double[] ranks(List<double[]> points, ToDoubleFunction<double[]> value) {
        return new NaturalRanking().rank(points.stream().mapToDouble(value).toArray());
    }

    private static double[] residuals(List<double[]> points, ToDoubleFunction<double[]> value, int leftOut) {
        List<double[]> others = IntStream.range(0, points.get(0).length)
                .filter(p -> p != leftOut)
                .mapToObj(p -> ranks(points, x -> x[p]))
                .toList();
        double[][] rows = new double[points.size()][];
        Arrays.setAll(
                rows, i -> others.stream().mapToDouble(column -> column[i]).toArray());
        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
        regression.newSampleData(ranks(points, value), rows);
        return regression.estimateResiduals();
    }

    @Test
    void agreesWithRegressionResidualsDespiteTiesAndMissingValues() {
        for (int k = 2; k <= 9; k++) {
            Random random = new Random(k);
            double[][] table = new double[60][];
            int parameters = k;
            Arrays.setAll(
                    table, i -> random.ints(parameters, 0, 7).asDoubleStream().toArray());
            Study study = new Study(new Study.Listed(
                    IntStream.range(0, k).mapToObj(p -> "x" + p).toList(), List.of(), table));
            ToDoubleFunction<double[]> y =
                    x -> x[0] + x[1] == 5 ? Double.NaN : x[0] * x[0] - 3 * x[1] + x[x.length - 1] % 3;
            List<double[]> kept = Arrays.stream(table)
                    .filter(x -> !Double.isNaN(y.applyAsDouble(x)))
                    .toList();
            List<Row> rows = prcc(study, y);
            for (int p = 0; p < k; p++) {
                int parameter = p;
                double r = new PearsonsCorrelation()
                        .correlation(residuals(kept, x -> x[parameter], p), residuals(kept, y, p));
                int freedom = kept.size() - 2 - (k - 1);
                double t = r * Math.sqrt(freedom / (1 - r * r));
                assertThat(rows.get(p).number("estimate")).isCloseTo(r, within(1e-12));
                assertThat(rows.get(p).number("n")).isEqualTo(kept.size());
                assertThat(rows.get(p).number("p_value"))
                        .isCloseTo(
                                2 * new TDistribution(freedom).cumulativeProbability(-Math.abs(t)),
                                withinPercentage(1e-6));
            }
        }
    }

    /**
     * Fisher's interval alone covers the first three in about half of these trials. A sample of 300,000 stands in for
     * the population. The properties {@code seeds} and {@code points} make it a longer measurement.
     */
    @Test
    void intervalsCoverThePopulationsCoefficients() {
        int seeds = Integer.getInteger("seeds", 400);
        ToDoubleFunction<double[]> y = x -> x[0] + x[1] + 0.3 * x[2];
        List<Row> truth = prcc(new Study(sample(SOBOL, 300_000, -1, 4)), y);
        List<List<Row>> trials = LongStream.range(0, seeds)
                .mapToObj(seed -> prcc(new Study(sample(RANDOM, Integer.getInteger("points", 500), seed, 4)), y))
                .toList();
        List<Double> rates = IntStream.range(0, 4)
                .mapToObj(p -> {
                    double r = truth.get(p).number("estimate");
                    return trials.stream()
                            .map(rows -> rows.get(p))
                            .collect(Collectors.averagingInt(
                                    row -> row.number("low") <= r && r <= row.number("high") ? 1 : 0));
                })
                .toList();
        if (System.getProperty("seeds") != null) {
            System.out.println("coverage " + rates);
        }
        assertThat(rates).allSatisfy(rate -> assertThat(rate).isBetween(0.88, 0.99));
    }

    @Test
    void intervalsKeepNarrowingBeyondTheRunsThatAreResampled() {
        double[] widths = IntStream.of(10_000, 160_000)
                .mapToObj(points -> prcc(new Study(sample(RANDOM, points, 1, 3)), x -> x[0] + x[1] + x[2]))
                .mapToDouble(rows -> rows.stream()
                        .mapToDouble(row -> row.number("high") - row.number("low"))
                        .sum())
                .toArray();
        assertThat(widths[0] / widths[1]).isCloseTo(4, withinPercentage(35));
    }

    @Test
    void anOutputOfOneParameterGivesItOneAndTheOthersAReason() {
        List<Row> rows = prcc(new Study(sample(RANDOM, 50, 1, 3)), x -> Math.exp(-x[1]));
        assertThat(rows.get(1).number("estimate")).isEqualTo(-1);
        assertThat(rows.get(1).number("high")).isEqualTo(-1);
        assertThat(rows.get(1).number("p_value")).isZero();
        assertThat(rows.get(0).number("estimate")).isNaN();
        assertThat(rows.get(2).text("note")).contains("other parameters alone");
    }

    @Test
    void roundingDoesNotPassForAnEffect() {
        Study study = new Study(line("a", 0.1, 0.2, 0.7), line("b", 1, 2, 3, 4));
        assertThat(prcc(study, x -> x[0] * (1 + x[1] * 1e-15)).get(1).number("estimate"))
                .isNaN();
    }

    @Test
    void constantAndDuplicatedParametersDoNotDisturbTheRest() {
        Study plain = new Study(line("a", 1, 2, 3, 4), line("b", 1, 5, 6));
        Study padded = new Study(
                line("a", 1, 2, 3, 4),
                new Study.Listed(List.of("b", "twice"), List.of(), new double[][] {{1, 2}, {5, 10}, {6, 12}}),
                line("fixed", 3));
        Row expected = prcc(plain, x -> x[0] * x[1]).get(0);
        List<Row> rows = prcc(padded, x -> x[0] * x[1]);
        assertThat(rows.get(0).number("p_value")).isCloseTo(expected.number("p_value"), withinPercentage(1e-9));
        assertThat(rows.subList(1, 4))
                .allSatisfy(row -> assertThat(row.number("estimate")).isNaN());
        assertThat(rows.get(1).text("note")).contains("in step with the others");
        assertThat(rows.get(3).text("note")).contains("parameter is constant");
    }

    @Test
    void tooFewRunsGiveNoIndex() {
        assertThat(prcc(new Study(sample(RANDOM, 4, 1, 3)), x -> x[0] + x[1]))
                .hasSize(3)
                .allSatisfy(row -> {
                    assertThat(row.number("estimate")).isNaN();
                    assertThat(row.text("note")).contains("too few runs");
                });
    }

    @Test
    void aSaltelliSampleCountsOnlyItsIndependentRuns() {
        assertThat(prcc(new Study(sample(SALTELLI, 32, 1, 3)), x -> x[0] + x[1])
                        .get(0)
                        .number("n"))
                .isEqualTo(64);
    }
}
