package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.job.Jobs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

/** Published models beside an independent solver's answers. bench/published/README.md says how a row is judged. */
class PublishedModelsTest {
    private static final Path JOBS = Path.of("src/test/resources/published");
    private static final double MOST_GIVEN_UP = 0.005;
    private static final String UNCHECKED = "?";

    /** A run's values may be off by 0.1%, or by a hundred times the absolute tolerance of one step. */
    private static final Tolerance OF_A_RUN = new Tolerance(1e-3, 1e-7);

    /** R0, equilibria and eigenvalues have no step error, and the answers have eight digits. */
    private static final Tolerance OF_THE_ANALYSIS = new Tolerance(1e-6, 1e-10);

    private record Tolerance(double relative, double absolute) {
        boolean allows(double value, double answer) {
            return Math.abs(value - answer) <= relative * Math.abs(answer) + absolute;
        }
    }

    /** The cells of one row that differ from the answers: those withheld with a note, and the wrong ones. */
    private record JudgedRow(String job, int run, List<String> wrong, List<String> withheld, String note) {}

    @Test
    void noRowIsWrongAndHardlyAnyIsGivenUp() throws IOException {
        List<Path> jobs;
        try (Stream<Path> files = Files.list(JOBS)) {
            jobs = files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
        List<JudgedRow> rows =
                jobs.parallelStream().flatMap(job -> judge(job).stream()).toList();
        assertThat(jobs).hasSizeGreaterThanOrEqualTo(40);
        assertThat(rows.stream().filter(row -> !row.wrong().isEmpty()))
                .as("wrong rows")
                .isEmpty();
        assertThat(rows.stream().filter(row -> !row.withheld().isEmpty()))
                .as("rows given up")
                .hasSizeLessThan((int) Math.ceil(MOST_GIVEN_UP * rows.size()));
    }

    private static List<JudgedRow> judge(Path job) {
        Swept swept = Swept.of(Jobs.read(job, List.of()));
        List<CSVRecord> answers = answers(job);
        assertThat(answers).as(job.toString()).hasSize(swept.size());
        List<JudgedRow> rows = new ArrayList<>();
        for (CSVRecord wanted : answers) {
            int run = rows.size() + 1;
            JudgedRow row = new JudgedRow(
                    job.getFileName().toString(), run, new ArrayList<>(), new ArrayList<>(), swept.text(run, "note"));
            wanted.toMap().forEach((column, answer) -> {
                String cell = swept.text(run, column);
                if (!answer.equals(UNCHECKED)
                        && Stream.of(answer.split("\\|", -1)).noneMatch(one -> agrees(column, cell, one))) {
                    boolean withheld = !row.note().isEmpty() && saysNothing(cell, swept.text(run, "regime"));
                    (withheld ? row.withheld() : row.wrong())
                            .add("%s is '%s' for '%s'".formatted(column, cell, answer));
                }
            });
            rows.add(row);
        }
        return rows;
    }

    private static boolean saysNothing(String cell, String regime) {
        return Set.of("", "unknown", "marginal", "failed").contains(cell)
                || (cell.equals("transient") && regime.equals("unknown"));
    }

    private static boolean agrees(String column, String cell, String answer) {
        if (cell.isEmpty() || !answer.matches("-?\\d.*")) {
            return cell.equals(answer);
        }
        Tolerance tolerance = column.matches("(final|peak|total)_.*") ? OF_A_RUN : OF_THE_ANALYSIS;
        return tolerance.allows(Double.parseDouble(cell), Double.parseDouble(answer));
    }

    private static List<CSVRecord> answers(Path job) {
        Path file = Path.of(job.toString().replace(".yaml", ".answers.csv"));
        CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
        try (CSVParser parser = CSVParser.parse(file, StandardCharsets.UTF_8, format)) {
            return parser.getRecords();
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
