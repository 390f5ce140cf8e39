package episweep.input.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.text.InputException;
import episweep.input.text.Limit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LimitsTest {
    private static final String SIR = "model: sir\ntime: 1\n";
    private static final String MODEL = "time: 1\nmodel:\n  compartments: {x: 1}\n  equations: {x: 1}\n";

    private static final String AGES = "  dimensions: {age: {from: 1, to: 2000}}\n";

    @TempDir
    Path folder;

    private static String each(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
    }

    private String table(String text) throws IOException {
        Files.writeString(folder.resolve("t.csv"), text);
        return SIR + "table: t.csv";
    }

    private String sbml(String text) throws IOException {
        Files.writeString(folder.resolve("m.xml"), text);
        return "model: m.xml\ntime: 1";
    }

    private String jobPast(Limit limit) throws IOException {
        int past = (int) limit.most() + 1;
        return switch (limit) {
            case FILE_BYTES -> "#".repeat(past);
            case VALUES -> "a0: &a0 [1, 1]\n" + each(40, i -> "a%d: &a%1$d [*a%d, *a%2$d]\n".formatted(i + 1, i));
            case NESTING -> "[".repeat(100_000);
            case FORMULA_LENGTH -> SIR + "extinction: " + "1+".repeat(past / 2) + "1";
            case FORMULA_NESTING -> SIR + "extinction: " + "(".repeat(50_000);
            case MODEL_TERMS ->
                MODEL + "  define:\n" + each(3, i -> "    d" + i + ": " + i + "+x".repeat(past / 3) + "\n");
            case NAME_LENGTH -> SIR + "parameters: {" + "a".repeat(past) + ": 1}";
            case COMPARTMENTS -> "model:\n  compartments:\n" + each(past, i -> "    x" + i + ": 1\n");
            case PARAMETERS -> SIR + "parameters:\n" + each(past, i -> "  p" + i + ": 1\n");
            case LEVELS -> MODEL + "  dimensions: {age: {from: 1, to: 1e15}}";
            case ARRAY_ELEMENTS -> MODEL + AGES + "  parameters: {'C[age, age, age, age]': 1}";
            case EXPANDED_TERMS ->
                MODEL + AGES + "  define: {y: sum((i + j + k)^x for i in age for j in age for k in age)}";
            case DATA_BYTES -> {
                Files.write(folder.resolve("ages.csv"), new byte[past]);
                yield MODEL + "  dimensions: {age: {file: ages.csv}}";
            }
            case SERIES_POINTS ->
                "model: {compartments: {S: 1}, equations: {S: 0}, series: {a: {values: [1], times: ["
                        + "1, ".repeat(100_000) + "2]}}}\ntime: 1";
            case UNKNOWNS -> MODEL + AGES + "  parameters: {'u[age]': 1}\nfit: {estimate: {'u[age]': [0, 1]}}";
            case DRAWS -> SIR + "fit: {estimate: {beta: [0, 1]}, draws: " + past + "}";
            case DRAWN_VALUES ->
                table("mu\n" + "1\n".repeat(51))
                        + "\nfit: {estimate: {beta: [0, 1]}, draws: 100000, data: {time: t, csv: t}}";
            case EVENTS -> MODEL + "  events:\n" + "  - {at: 1, set: {x: 1}}\n".repeat(past);
            case OUTPUTS -> SIR + "outputs:\n" + each(past, i -> "  o" + i + ": {final: I}\n");
            case TABLE_BYTES -> table("\n".repeat(past));
            case TABLE_LINES -> table("\n".repeat(past));
            case TABLE_ROW_LENGTH -> table("sep=,\nbeta\n" + "\"\n\",".repeat(past / 3));
            case TABLE_COLUMNS -> table("beta" + ",a".repeat(past) + "\n1");
            case TABLE_ROWS -> table("beta\n" + "1\n".repeat(past));
            case TABLE_CELLS -> table("beta" + each(999, i -> ",label" + i) + "\n1".repeat(past / 1000 + 1));
            case SBML_BYTES -> sbml(" ".repeat(past));
            case SBML_ELEMENTS -> sbml("<sbml>" + "<a/>".repeat(past));
            case SBML_NESTING -> sbml("<a>".repeat(100_000));
            case RUNS -> SIR + "sweep: {beta: {from: 0, to: 1, step: 1e-7}, mu: {from: 0, to: 1, points: 1e6}}";
            case TRAJECTORY_ROWS_OF_RUN -> SIR + "trajectories: {every: 1e-7}";
            case TRAJECTORY_ROWS -> SIR + "trajectories: {every: 1e-4}\nsweep: {mu: {from: 0, to: 1, points: 1e6}}";
        };
    }

    @ParameterizedTest
    @EnumSource
    void aFilePastALimitIsRefusedInAShortMessageThatTheManualStates(Limit limit) throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), jobPast(limit));
        assertThatThrownBy(() -> Jobs.read(job, List.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(limit.describe())
                .satisfies(e -> assertThat(e.getMessage()).hasSizeLessThan(700));
        assertThat(Files.readString(Path.of("docs/limits.md"))).contains("| " + limit.describe() + " |");
    }

    @Test
    void definitionsThatDoubleAtEveryLevelStaySmall() {
        String definitions = each(200, i -> "    d%d: d%d*d%2$d\n".formatted(i, i + 1)) + "    d200: x\n";
        Job job = JobReaderTest.parse(
                MODEL.replace("equations: {x: 1}", "equations: {x: d0}") + "  define:\n" + definitions);
        assertThat(ResolvedJob.text(job)).hasSizeLessThan(10_000);
        assertThat(job.model().rates().get(0).evaluate(0, name -> -1)).isEqualTo(1);
    }
}
