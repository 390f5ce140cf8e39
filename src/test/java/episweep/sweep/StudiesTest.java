package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.fit.Fit.Estimate;
import episweep.epidemics.fit.Fitter;
import episweep.input.fit.FitProblem;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The figures of docs/studies.md, which were worked out apart from the engine. */
class StudiesTest {
    static Stream<String> figures() throws IOException {
        return Files.readAllLines(Path.of("docs/studies.md")).stream().filter(line -> line.startsWith("| `"));
    }

    static List<Path> jobs() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("jobs"))) {
            return files.filter(path -> path.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("figures")
    void theEngineGivesTheFigure(String row) {
        String[] cells = row.replace("`", "").split("\\s*\\|\\s*");
        List<String> values = cells[2].equals("defaults") ? List.of() : List.of(cells[2].split(", "));
        Swept swept = Swept.of(Jobs.parse("time: 0\nmodel: " + cells[1], "study.yaml", Path.of("."), values));
        String[] columns = cells[3].split(", ");
        String[] figures = cells[5].split(", ");
        assertThat(figures).hasSameSizeAs(columns);
        for (int k = 0; k < columns.length; k++) {
            assertThat(swept.number(1, columns[k]))
                    .as(columns[k])
                    .isCloseTo(Double.parseDouble(figures[k]), within(5.1e-7));
        }
    }

    @Test
    void theR0OfMersIsThePapersFormulaEverywhere() {
        Sweep sweep = new Sweep(Jobs.read(Path.of("jobs/mers.yaml"), List.of()));
        for (long index : new SplittableRandom(1).longs(200, 0, sweep.size()).toArray()) {
            Swept point = new Swept(sweep.compute(index, 1));
            double mu = 2000.0 / (75 * 365);
            double sigma = 1.0 / 30;
            double u1 = point.number(1, "u1");
            double r0 = point.number(1, "beta")
                    * 0.2
                    * (1 - point.number(1, "rho"))
                    * (mu + 0.3)
                    * (mu + 0.3 + sigma)
                    / ((mu + u1 + 0.3) * (mu + 0.2) * (mu + sigma) * (mu + u1 + 0.3 + sigma));
            assertThat(point.number(1, "r0")).isCloseTo(r0, within(1e-13 * r0));
            assertThat(point.text(1, "regime")).isEqualTo(r0 > 1 ? "endemic" : "disease_free");
        }
    }

    /** Its draws take too long for a test, so each is replaced by the estimates, which must be those of the page. */
    private static Job atTheFitOfEastJava(Job job) throws IOException {
        FitProblem full = job.fit().orElseThrow();
        FitProblem withoutDraws = new FitProblem(
                full.model(),
                full.tolerance(),
                full.unknowns(),
                full.observed(),
                full.given(),
                full.datasets(),
                0,
                1,
                "");
        List<Estimate> estimates = new Fitter(withoutDraws, 2).fit(0).estimates();
        List<MatchResult> rows = Pattern.compile(
                        "\n\\| (\\w+) \\|[^|]+\\| ([0-9.]+) \\| (?:([0-9.]+) to|below) ([0-9.]+) \\|")
                .matcher(Files.readString(Path.of("docs/studies.md")))
                .results()
                .toList();
        assertThat(rows).hasSize(8);
        for (MatchResult row : rows) {
            Estimate found = estimates.stream()
                    .filter(one -> one.name().equals(row.group(1)))
                    .findFirst()
                    .orElseThrow();
            double high = Double.parseDouble(row.group(4));
            assertThat(found.value()).isCloseTo(Double.parseDouble(row.group(2)), within(0.02 * high));
            assertThat(found.high()).isCloseTo(high, within(0.02 * high));
            assertThat(found.isIdentifiable()).isEqualTo(row.group(3) != null);
        }
        int width = full.unknowns().size();
        return job.withEstimates(IntStream.range(0, full.draws() * width)
                .mapToDouble(k -> estimates.get(k % width).value())
                .toArray());
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void aShippedJobDecidesItsFirstAndLastRun(Path job) throws IOException {
        Job read = Jobs.read(job, List.of());
        Sweep sweep = new Sweep(read.fit().isPresent() ? atTheFitOfEastJava(read) : read);
        for (long index : new long[] {0, sweep.size() - 1}) {
            Swept point = new Swept(sweep.compute(index, 1));
            if (read.solve().isPresent() && index > 0) {
                // The example ends with measures that come too late for any strength to do.
                assertThat(point.text(1, "note")).contains("fullest");
                continue;
            }
            assertThat(point.text(1, "regime")).isNotEmpty().isNotEqualTo("unknown");
            assertThat(point.text(1, "outcome")).isNotEqualTo("failed");
        }
    }
}
