package episweep.output.report;

import static episweep.output.report.Page.list;
import static episweep.output.report.Page.unpack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.output.text.Json;
import episweep.output.text.Prose;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.json.JSONArray;
import org.json.JSONObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThinningTest {
    static final String MILLION = """
            model: mers
            sweep:
              beta: {from: 0.05, to: 2, points: 100}
              rho: {from: 0, to: 0.95, points: 100}
              u1: {from: 0, to: 1, points: 100}
            time: 365
            """;

    @Test
    void aMillionRunsFitInFiveMegabytesAndMostAreNeverRead() {
        MadeUp results = new MadeUp(MILLION, 0);
        Page page = new Page(Report.html(results.sweep()));
        assertThat(page.html().getBytes(StandardCharsets.UTF_8).length).isLessThan(5_000_000);
        assertThat(results.rowsRead).isLessThan(350_000);
        assertThat(page.details()).contains("across the 125,000 runs on the map");
        JSONObject data = page.data();
        assertThat(list(data, "layers")).hasSize(2).allSatisfy(layer -> {
            double[] cells = unpack(list(layer, "columns").get(0).getString("numbers"));
            double[] runs = {0};
            for (int a = 0; a < 3; a++) {
                JSONArray positions = list(data, "axes").get(a).getJSONArray("positions");
                JSONArray kept = layer.getJSONArray("kept").getJSONArray(a);
                runs = Arrays.stream(runs)
                        .flatMap(row -> IntStream.range(0, kept.length())
                                .mapToDouble(k -> 100 * row + positions.getInt(kept.getInt(k))))
                        .toArray();
            }
            assertThat(cells).isEqualTo(Arrays.stream(runs).map(row -> row + 1).toArray());
            assertThat(cells).startsWith(1).endsWith(1_000_000);
        });
    }

    @Test
    void aFailureAndARegimeBetweenTheKeptRunsAreStillFound() {
        Page page = new Page(Report.html(new MadeUp(MILLION, 10_002).sweep()));
        assertThat(page.finding())
                .isEqualTo(
                        "The disease becomes endemic in over 99.9% of 1,000,000 runs and is bistable in under 0.1%.");
        assertThat(list(page.data(), "courses").get(1).getLong("run")).isEqualTo(10_002);
        assertThat(page.html()).contains("<td>remark on run 10002</td><td>1</td>");
    }

    @Test
    void aThinnedDesignKeepsToItsBudgetAndSparesShortAxes() {
        SplittableRandom random = new SplittableRandom(6);
        for (int trial = 0; trial < 100; trial++) {
            Design design = new Design(IntStream.range(0, 1 + random.nextInt(7))
                    .<Design.Axis>mapToObj(a -> GridAxis.linear("p" + a, 0, 1, 2 + random.nextInt(30)))
                    .toList());
            int budget = 1 + random.nextInt(3000);
            long[] rows = ThinnedDesign.of(design, budget).rows();
            assertThat(rows).isSorted().hasSizeBetween((int) Math.min(design.size(), (budget + 1) / 2), budget);
            assertThat(Arrays.stream(rows)
                            .distinct()
                            .filter(row -> row < design.size())
                            .count())
                    .isEqualTo(rows.length);
        }
        Design design = new Design(List.of(GridAxis.list("a", 1, 2, 3), GridAxis.linear("b", 0, 1, 101)));
        assertThat(ThinnedDesign.of(design, 9).rows()).containsExactly(0, 50, 100, 101, 151, 201, 202, 252, 302);
    }

    @Test
    void aSampleIsThinnedToItsFirstIndependentDraws() {
        String job = Sweeps.SIS + "time: 0\nsample: {method: %s, points: 100000, vary: {beta: {uniform: [1, 2]}}}";
        assertThat(ThinnedDesign.of(
                                Sweeps.job(job.formatted("sobol"), Path.of("")).design(), 4)
                        .rows())
                .containsExactly(0, 1, 2, 3);
        assertThat(ThinnedDesign.of(
                                Sweeps.job(job.formatted("saltelli"), Path.of(""))
                                        .design(),
                                4)
                        .rows())
                .containsExactly(0, 2, 3, 5);
    }

    @Test
    void aThinnedCourseKeepsItsSpikes() {
        assertThat(TimeCourseSection.extremes(10_000, 100, row -> row == 4321 ? 9 : row == 777 ? -9 : 0))
                .hasSizeLessThanOrEqualTo(100)
                .contains(0, 777, 4321, 9999);
    }

    @Test
    void packedNumbersKeepSixDigitsAtAnySize() {
        double[] values = {1e-111, -Math.PI, 1 - 1e-9, 7.7e300, Double.NaN, 0};
        double[] read =
                unpack(Json.packed(values.length, i -> values[i]).compact().replace("\"", ""));
        for (int i = 0; i < 4; i++) {
            assertThat(read[i]).isCloseTo(values[i], withinPercentage(5e-5));
        }
        assertThat(read[4]).isNaN();
        assertThat(read[5]).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 0%", "1, under 0.1%", "42, 0.4%", "4960, 50%", "9960, 99.6%", "9999, over 99.9%", "10000, 100%"})
    void onlyNoneIsZeroPercentAndOnlyAllIsAHundred(long part, String share) {
        assertThat(Prose.share(part, 10_000)).isEqualTo(share);
    }
}
