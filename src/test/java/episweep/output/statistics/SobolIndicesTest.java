package episweep.output.statistics;

import static episweep.input.design.Sample.Method.SALTELLI;
import static episweep.output.statistics.Study.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.output.statistics.Study.Answer;
import episweep.output.statistics.Study.Row;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SobolIndicesTest {
    // The partial variances of Ishigami and Homma's (1990) function.
    private static final double V1 = Math.pow(1 + 0.1 * Math.pow(Math.PI, 4) / 5, 2) / 2;
    private static final double V2 = 49.0 / 8;
    private static final double V13 = 0.01 * Math.pow(Math.PI, 8) * 8 / 225;
    private static final double V = V1 + V2 + V13;
    /** First-order, then total. */
    private static final double[] EXACT = {V1 / V, V2 / V, 0, (V1 + V13) / V, V2 / V, V13 / V};

    private static double ishigami(double[] x) {
        return Math.sin(x[0]) * (1 + 0.1 * Math.pow(x[2], 4)) + 7 * Math.pow(Math.sin(x[1]), 2);
    }

    private static List<Row> both(Answer answer, String output) {
        return Stream.of("sobol_first", "sobol_total")
                .flatMap(method -> answer.indices(output, method).stream())
                .toList();
    }

    @Test
    void ishigamiIndicesApproachTheClosedForm() {
        List<Row> rows = both(
                new Study(sample(SALTELLI, 16_384, 1, 3))
                        .with("f", SobolIndicesTest::ishigami)
                        .answer(),
                "f");
        for (int i = 0; i < EXACT.length; i++) {
            assertThat(rows.get(i).number("estimate")).isCloseTo(EXACT[i], within(0.02));
            assertThat(rows.get(i).number("n")).isEqualTo(16_384);
            assertThat(rows.get(i).text("note")).isEmpty();
        }
    }

    /** The properties {@code seeds} and {@code points} make it a longer measurement. */
    @Test
    void intervalsCoverTheIshigamiIndicesAtTheirStatedRate() {
        int seeds = Integer.getInteger("seeds", 300);
        int points = Integer.getInteger("points", 256);
        double[] covered = new double[EXACT.length];
        for (int seed = 0; seed < seeds; seed++) {
            Study study = new Study(sample(SALTELLI, points, seed, 3)).with("f", SobolIndicesTest::ishigami);
            List<Row> rows = both(study.answer(), "f");
            for (int i = 0; i < EXACT.length; i++) {
                covered[i] += rows.get(i).number("low") <= EXACT[i]
                                && EXACT[i] <= rows.get(i).number("high")
                        ? 1
                        : 0;
            }
        }
        List<Double> rates = IntStream.range(0, EXACT.length)
                .mapToObj(i -> covered[i] / seeds)
                .toList();
        if (System.getProperty("seeds") != null) {
            System.out.println("coverage " + rates);
        }
        assertThat(rates).allSatisfy(rate -> assertThat(rate).isBetween(0.91, 0.985));
    }

    @Test
    void indicesDoNotDependOnTheOutputsOriginOrUnit() {
        Answer answer = new Study(sample(SALTELLI, 100, 2, 3))
                .with("f", SobolIndicesTest::ishigami)
                .with("shifted", x -> 1e7 + ishigami(x))
                .with("tiny", x -> 1e-250 * ishigami(x))
                .with("huge", x -> 1e250 * ishigami(x))
                .answer();
        for (String output : List.of("shifted", "tiny", "huge")) {
            for (int i = 0; i < EXACT.length; i++) {
                for (String column : List.of("estimate", "low", "high")) {
                    assertThat(both(answer, output).get(i).number(column))
                            .isCloseTo(both(answer, "f").get(i).number(column), within(1e-7));
                }
            }
        }
    }

    @Test
    void aParameterWithoutEffectHasIndicesOfExactlyZero() {
        List<Row> rows =
                both(new Study(sample(SALTELLI, 64, 3, 2)).with("f", x -> x[0]).answer(), "f");
        assertThat(List.of(rows.get(1), rows.get(3)))
                .allSatisfy(row -> assertThat(new double[] {row.number("low"), row.number("high")})
                        .containsOnly(0));
    }

    @Test
    void aPointWithAMissingRunIsLeftOutWholeAndTheIndexSaysSo() {
        // Both draws of x2 are below 0 in a quarter of the points. The variances of the rest stay as 1 to 4.
        Study study =
                new Study(sample(SALTELLI, 4096, 4, 3)).with("f", x -> x[2] > 0 ? Double.NaN : 50 + x[0] + 2 * x[1]);
        List<Row> rows = both(study.answer(), "f");
        assertThat(rows.get(0).number("estimate")).isCloseTo(0.2, within(0.02));
        assertThat(rows.get(4).number("estimate")).isCloseTo(0.8, within(0.02));
        assertThat(rows.get(0).number("n")).isEqualTo(1024);
        assertThat(rows.get(0).text("note")).startsWith("3072 of 4096 points lack a value");
    }

    @Test
    void anOutputThatIsSeldomDifferentGetsNoInterval() {
        Study study = new Study(sample(SALTELLI, 64, 5, 2));
        double first = study.point(0)[0];
        Row row =
                both(study.with("f", x -> x[0] == first ? 1 : 0).answer(), "f").get(0);
        assertThat(row.number("low")).isNaN();
        assertThat(row.text("note")).contains("too few points for an interval");
    }

    @Test
    void onePointGivesNoIndex() {
        assertThat(both(
                        new Study(sample(SALTELLI, 1, 6, 2))
                                .with("f", x -> x[0])
                                .answer(),
                        "f"))
                .hasSize(4)
                .allSatisfy(row -> {
                    assertThat(row.number("estimate")).isNaN();
                    assertThat(row.text("note")).contains("too few points");
                });
    }
}
