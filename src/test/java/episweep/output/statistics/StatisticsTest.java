package episweep.output.statistics;

import static episweep.input.design.Sample.Method.LATIN_HYPERCUBE;
import static episweep.input.design.Sample.Method.RANDOM;
import static episweep.input.design.Sample.Method.SALTELLI;
import static episweep.output.statistics.Study.line;
import static episweep.output.statistics.Study.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.text.InputException;
import episweep.output.statistics.Study.Answer;
import episweep.output.statistics.Study.Row;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StatisticsTest {
    private static double[] numbers(Row row, String columns) {
        return Stream.of(columns.split(" ")).mapToDouble(row::number).toArray();
    }

    private static List<String> cells(Rows rows) {
        List<String> cells = new ArrayList<>();
        for (int row = 0; row < rows.size(); row++) {
            for (int c = 0; c < rows.table().columns().size(); c++) {
                boolean text = rows.table().columns().get(c).type() == Column.Type.TEXT;
                cells.add(text ? rows.text(row, c) : String.valueOf(rows.number(row, c)));
            }
        }
        return cells;
    }

    @Test
    void theSummaryAgreesWithRAndLeavesMissingValuesOut() {
        Study study = new Study(line("x", 16, 1, -1, 4, 25, 9, -2)).with("y", x -> x[0] < 0 ? Double.NaN : x[0]);
        assertThat(numbers(study.answer().summaries("y").get(0), "n missing mean sd min q025 q25 median q75 q975 max"))
                .containsExactly(new double[] {5, 2, 11, Math.sqrt(93.5), 1, 1.3, 4, 9, 16, 24.1, 25}, within(1e-13));
    }

    @Test
    void theSpreadSurvivesAnyScaleAndALargeMean() {
        for (double scale : new double[] {1e-300, 1, 1e290}) {
            Study study = new Study(line("x", 1, 2, 3)).with("y", x -> scale * (1e8 + x[0]));
            assertThat(study.answer().summaries("y").get(0).number("sd")).isCloseTo(scale, withinPercentage(1e-5));
        }
    }

    @Test
    void oneRunHasASummaryAndNoIndices() {
        Answer answer = new Study().with("y", x -> 0.1).answer();
        assertThat(numbers(answer.summaries("y").get(0), "mean min q975")).containsOnly(0.1);
        assertThat(answer.summaries("y").get(0).number("sd")).isNaN();
        assertThat(answer.tables().get(1).size()).isZero();
    }

    @Test
    void constantAndEmptyOutputsGiveNoIndexAndSayWhy() {
        Answer answer = new Study(sample(SALTELLI, 20, 1, 2))
                .with("total", x -> (1000 + x[0] / 3) - x[0] / 3 + 1e-13 * x[1])
                .with("zero", x -> 0)
                .with("empty", x -> Double.NaN)
                .answer();
        for (String method : List.of("prcc", "sobol_first", "sobol_total")) {
            assertThat(answer.indices("total", method))
                    .extracting(row -> row.text("note"))
                    .containsExactly("the output is constant at 1000", "the output is constant at 1000");
            assertThat(answer.indices("zero", method).get(0).number("estimate")).isNaN();
            assertThat(answer.indices("empty", method).get(1).text("note")).isEqualTo("no run has a value");
        }
        assertThat(numbers(answer.summaries("empty").get(0), "n missing")).containsExactly(0, 80);
        assertThat(answer.summaries("empty").get(0).number("mean")).isNaN();
    }

    @Test
    void scenariosAreReportedApartUnderNamesThatDoNotClash() {
        Study study = new Study(
                        new Study.Listed(List.of("N"), List.of("Method"), new double[][] {{1}, {-1}}),
                        line("param_n", 0, 10),
                        sample(LATIN_HYPERCUBE, 100, 1, 1))
                .with("y", x -> x[0] * x[2] + x[1]);
        Answer answer = study.answer();
        assertThat(answer.tables())
                .allSatisfy(rows -> assertThat(rows.table().columns())
                        .extracting(Column::name)
                        .startsWith("param_param_N", "param_n", "param_Method", "output"));
        assertThat(answer.summaries("y").stream()
                        .mapToDouble(row -> row.number("mean"))
                        .toArray())
                .containsExactly(new double[] {0, 10, 0, 10}, within(0.02));
        assertThat(answer.indices("y", "prcc"))
                .extracting(
                        row -> row.text("param_Method") + " " + row.text("parameter") + " " + row.number("estimate"))
                .containsExactly("Method 0 x0 1.0", "Method 0 x0 1.0", "Method 1 x0 -1.0", "Method 1 x0 -1.0");
    }

    @Test
    void sharesAreMeansAndAFailedRunHasNoOutcomeButFailure() {
        Study study = new Study(line("x", 1, 2, 3, 4, 5))
                .withText("regime", x -> x[0] > 2 ? "endemic" : "disease_free")
                .withText("outcome", x -> x[0] == 1 ? "failed" : x[0] > 2 ? "endemic" : "transient");
        Answer answer = study.answer("outcome", "regime_endemic", "outcome_failed");
        assertThat(numbers(answer.summaries("regime_endemic").get(0), "n mean")).containsExactly(5, 0.6);
        assertThat(answer.summaries("regime_bistable").get(0).number("mean")).isZero();
        assertThat(numbers(answer.summaries("outcome_endemic").get(0), "n missing mean"))
                .containsExactly(4, 1, 0.75);
        assertThat(answer.summaries("outcome_failed"))
                .extracting(row -> row.number("mean"))
                .containsExactly(0.2);
        assertThat(answer.indices("regime_endemic", "prcc").get(0).number("estimate"))
                .isCloseTo(Math.sqrt(0.75), within(1e-15));
        assertThat(answer.indices("regime_disease_free", "prcc")).isEmpty();
    }

    @Test
    void scarceMemoryAndBlocksChangeNoCell() {
        Study study = new Study(line("s", 1, 2, 3), sample(SALTELLI, 40, 1, 5))
                .with("a", x -> x[0] * x[1] + x[2] * x[5])
                .with("b", x -> x[1] > 2 ? Double.NaN : x[3] - x[4])
                .with("c", x -> x[3] * x[3] + x[2])
                .withText("regime", x -> x[1] > 0 ? "endemic" : "outbreak");
        List<Rows> whole = study.answer().tables();
        for (long bytes : new long[] {1, 4000, 5000}) {
            Statistics scarce = new Statistics(study.job(), study, bytes);
            for (int table = 0; table < 2; table++) {
                List<String> cells = cells(scarce.compute(0, 1).get(table));
                cells.addAll(cells(scarce.compute(1, 2).get(table)));
                assertThat(cells).isEqualTo(cells(whole.get(table)));
            }
        }
    }

    @Test
    void whatCannotBeHadIsRefusedBeforeTheSweep() {
        Study study = new Study(line("x", 1, 2))
                .with("peak", x -> 1)
                .withText("note", x -> "")
                .withText("regime", x -> "");
        assertThatThrownBy(() -> Statistics.check(study.job("peek"), study.table()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("study.yaml: the results have no column \"peek\"");
        assertThatThrownBy(() -> Statistics.check(study.job("regime_endemc"), study.table()))
                .hasMessageContaining("regime_endemic");
        assertThatThrownBy(() -> Statistics.check(study.job("note"), study.table()))
                .hasMessageContaining("holds text");
        Study vast = new Study(sample(RANDOM, Integer.MAX_VALUE, 1, 1)).with("y", x -> 1);
        assertThatThrownBy(() -> Statistics.check(vast.job(), vast.table()))
                .hasMessageContaining("do not fit in memory");
    }
}
