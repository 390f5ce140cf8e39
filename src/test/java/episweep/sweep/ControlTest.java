package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.point.PointEvaluator;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.model.Experiment;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Optimal control within a job. */
class ControlTest {
    private static final Job STRATEGIES = Jobs.read(Path.of("jobs/seihr-strategies.yaml"), List.of());

    private static final String LOCKDOWN = """
            model:
              compartments: {S: 0.999*N, I: 0.001*N, R: 0}
              infected: [I]
              parameters: {N: 1, u: 0, beta: 0.4*(1 - u), price: 0.03}
              flows:
                - S -> I: beta*S*I/N
                - I -> R: 0.1*I
            time: 365
            """;

    @ParameterizedTest
    @ValueSource(strings = {"seihr-control", "textbook-vaccination"})
    void givesTheIndependentAnswers(String name) throws IOException {
        new CasesTest().givesTheIndependentAnswers(Path.of("src/test/resources/cases/control", name + ".yaml"));
    }

    @Test
    void theManualsJobAndFiguresAreRight() throws IOException {
        String page = Files.readString(Path.of("docs/control.md"));
        String example = page.substring(page.indexOf("```yaml\n") + 8, page.indexOf("\n```\n"));
        assertThat(Swept.of(example).texts("control_converged")).containsExactly("1.0", "1.0");

        Swept swept = Swept.of(STRATEGIES);
        assertThat(swept.texts("control_converged")).containsOnly("1.0");
        List<MatchResult> rows = Pattern.compile("\n\\| (\\d) \\|[a-z ]+\\| ([0-9.]+) \\| ([-0-9.]+) \\| ([0-9.]+) \\|")
                .matcher(page)
                .results()
                .toList();
        assertThat(rows).hasSize(4);
        for (MatchResult row : rows) {
            List<String> columns = List.of("cost", "averted_infections", "peak_hospital");
            for (int c = 0; c < columns.size(); c++) {
                double printed = Double.parseDouble(row.group(c + 2));
                assertThat(swept.number(Integer.parseInt(row.group(1)), columns.get(c)))
                        .isCloseTo(printed, within(1e-3 * Math.abs(printed) + 1e-6));
            }
        }
    }

    @Test
    void moreMeansNeverCostMoreAndARunDoesNotDependOnItsBlock() {
        Swept swept = Swept.of(STRATEGIES);
        for (int none = 1; none <= swept.size(); none += 4) {
            assertThat(swept.number(none, "cost")).isEqualTo(swept.number(none, "cost_uncontrolled"));
            assertThat(swept.number(none, "averted_infections")).isZero();
            for (int alone = none + 1; alone <= none + 2; alone++) {
                assertThat(swept.number(alone, "cost"))
                        .isStrictlyBetween(swept.number(none + 3, "cost"), swept.number(none, "cost"));
            }
        }
        Rows lone = new Sweep(STRATEGIES).compute(7, 1).get(0);
        assertThat(cells(lone, 0)).isEqualTo(cells(swept.results(), 7));
    }

    @Test
    void aDerivedParameterFollowsTheControlAndTheUnitsDoNotMatter() {
        Swept swept = Swept.of(LOCKDOWN + """
                sweep: {N: [1, 1e9]}
                control: {controls: {u: [0, 0.9]}, minimize: I/N + price*u^2}
                """);
        Swept plain = Swept.of(LOCKDOWN + "outputs: {ill: {integral: I}}");

        assertThat(swept.number(1, "cost")).isLessThan(0.7 * plain.number(1, "ill"));
        assertThat(swept.number(2, "cost")).isCloseTo(swept.number(1, "cost"), within(1e-5));
        assertThat(swept.number(1, "cost_uncontrolled")).isCloseTo(plain.number(1, "ill"), within(1e-4));
        assertThat(swept.number(1, "averted_infections") + swept.number(1, "total_infections"))
                .isCloseTo(plain.number(1, "total_infections"), within(1e-5));
        assertThat(swept.number(1, "r0")).isEqualTo(plain.number(1, "r0"));
    }

    @Test
    void theTableOfControlsHasRoundTimesAndEndsAtTheFinalState() {
        Swept swept = Swept.of(LOCKDOWN + """
                control: {controls: {u: [0, 0.5]}, minimize: I + price*u^2}
                outputs: {effort: {integral: u}, last: {final: beta}}
                """);
        Rows controls = swept.tables().get(1);

        assertThat(controls.table().name()).isEqualTo("controls");
        assertThat(controls.table().columns().stream().map(Column::name))
                .containsExactly("run", "t", "u", "S", "I", "R");
        assertThat(controls.size()).isEqualTo(366);
        assertThat(cells(controls, 365).subList(3, 6))
                .containsExactly(swept.text(1, "final_S"), swept.text(1, "final_I"), swept.text(1, "final_R"));
        double effort = 0;
        for (int day = 1; day <= 365; day++) {
            assertThat(controls.number(day, 1)).isEqualTo(day);
            assertThat(controls.number(day, 2)).isBetween(0.0, 0.5);
            effort += (controls.number(day - 1, 2) + controls.number(day, 2)) / 2;
        }
        assertThat(swept.number(1, "effort")).isCloseTo(effort, within(1e-3 * effort));
        assertThat(swept.number(1, "last")).isEqualTo(0.4 * (1 - controls.number(365, 2)));
    }

    @Test
    void trajectoriesSetTheTimesOfTheControlsToo() {
        List<Rows> tables = Swept.of(LOCKDOWN + """
                        control: {controls: {u: [0, 0.5]}, minimize: I + price*u^2}
                        trajectories: {every: 73}
                        """).tables();

        assertThat(tables.get(2).size()).isEqualTo(6);
        assertThat(cells(tables.get(2), 1).subList(3, 6))
                .isEqualTo(cells(tables.get(1), 1).subList(2, 5));
    }

    @Test
    void aControlThatIsNotKnownToBeOptimalSaysSo() {
        Swept swept = Swept.of(LOCKDOWN + "control: {controls: {u: [0, 0.1]}, minimize: 'if(I > 0.05, 1, 0) + u^2'}");

        assertThat(swept.number(1, "control_converged")).isZero();
        assertThat(swept.number(1, "cost")).isPositive();
        assertThat(swept.text(1, "note")).contains("crosses a jump");
    }

    @Test
    void aCostWithoutValueFailsTheRunAndIsNamed() {
        Swept swept = Swept.of(LOCKDOWN + "control: {controls: {u: [0, 0.5]}, minimize: sqrt(I - 1) + u}");

        assertThat(swept.text(1, "outcome")).isEqualTo("failed");
        assertThat(swept.text(1, "cost")).isEmpty();
        assertThat(swept.text(1, "note")).contains("\"cost\" is not finite at t = 0");
    }

    @Test
    void boundsOutOfOrderFailTheRun() {
        Job job = Jobs.parse(
                LOCKDOWN + "control: {controls: {u: [0, price]}, minimize: I + u^2}",
                "j.yaml",
                Path.of("."),
                List.of());
        Experiment written = job.experiment();
        Experiment priced = new Experiment(
                job.model(),
                List.of("price"),
                job.time(),
                written.tolerance(),
                written.extinction(),
                List.of(),
                written.sampling(),
                written.control(),
                false);

        assertThat(PointEvaluator.of(priced, 1).evaluate(-1).note())
                .startsWith("the bounds of a control are out of order or not finite");
    }

    private static List<String> cells(Rows rows, int row) {
        return IntStream.range(0, rows.table().columns().size())
                .mapToObj(column -> Swept.text(rows, row, column))
                .toList();
    }
}
