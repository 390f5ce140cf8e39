package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.table.Rows;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Jobs beside their answers from SciPy, SymPy and closed forms. */
class CasesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    static List<Path> jobs() throws IOException {
        try (Stream<Path> files = Files.walk(CASES)) {
            return files.filter(path -> path.toString().endsWith(".yaml")
                            && !path.getParent().endsWith("control"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void givesTheIndependentAnswers(Path job) throws IOException {
        Job read = Jobs.read(job, List.of());
        List<Rows> tables = new ArrayList<>(Swept.of(read).tables());
        Supplier<Rows> bifurcations = () -> {
            BifurcationTable table = new BifurcationTable(read, message -> {});
            tables.addAll(table.compute(0, (int) table.size()));
            return tables.get(tables.size() - 1);
        };
        List<String> differences = new ArrayList<>();
        Path answers = Path.of(job.toString().replace(".yaml", ".expected.csv"));
        CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
        try (CSVParser parser = CSVParser.parse(answers, StandardCharsets.UTF_8, format)) {
            for (CSVRecord wanted : parser) {
                cells(
                                tables.stream()
                                        .filter(rows -> wanted.get("file")
                                                .equals(rows.table().name() + ".csv"))
                                        .findFirst()
                                        .orElseGet(bifurcations),
                                wanted)
                        .filter(cell -> !agrees(cell, wanted))
                        .forEach(cell -> differences.add(wanted.toList() + " got " + cell));
            }
        }
        assertThat(differences).as(job.toString()).isEmpty();
    }

    private static Stream<String> cells(Rows results, CSVRecord wanted) {
        if (wanted.get("column").equals("rows")) {
            return Stream.of(String.valueOf(results.size()));
        }
        int column = Swept.index(results, wanted.get("column"));
        IntStream rows = wanted.get("row").equals("*")
                ? IntStream.range(0, results.size())
                : IntStream.of(row(results, wanted.get("row")));
        return rows.mapToObj(row -> Swept.text(results, row, column));
    }

    /** A row by its number, or by its cells, as in run=1&age=child. */
    private static int row(Rows rows, String wanted) {
        if (!wanted.contains("=")) {
            return Integer.parseInt(wanted) - 1;
        }
        return IntStream.range(0, rows.size())
                .filter(row -> Stream.of(wanted.split("&"))
                        .map(pair -> pair.split("=", 2))
                        .allMatch(pair -> Swept.text(rows, row, Swept.index(rows, pair[0]))
                                .replaceFirst("\\.0$", "")
                                .equals(pair[1].replaceFirst("\\.0$", ""))))
                .findFirst()
                .orElseThrow();
    }

    private static boolean agrees(String cell, CSVRecord wanted) {
        String expected = wanted.get("expected");
        if (!wanted.get("relative").isEmpty()) {
            double value = Double.parseDouble(expected);
            double allowed = Double.parseDouble(wanted.get("absolute"))
                    + Double.parseDouble(wanted.get("relative")) * Math.abs(value);
            return !cell.isEmpty() && Math.abs(Double.parseDouble(cell) - value) <= allowed;
        } else if (expected.startsWith(">=")) {
            return !cell.isEmpty() && Double.parseDouble(cell) >= Double.parseDouble(expected.substring(2));
        } else if (expected.startsWith("<=")) {
            return !cell.isEmpty() && Double.parseDouble(cell) <= Double.parseDouble(expected.substring(2));
        } else if (expected.startsWith("~")) {
            return cell.contains(expected.substring(1));
        }
        return Stream.of(expected.split("\\|")).anyMatch(one -> cell.equals(one) || cell.equals(one + ".0"));
    }
}
