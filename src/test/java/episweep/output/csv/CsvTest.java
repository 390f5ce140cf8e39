package episweep.output.csv;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
    private static final Table TABLE = new Table(
            "t",
            List.of(
                    new Column("n", Column.Type.COUNT, ""),
                    new Column("x", Column.Type.NUMBER, ""),
                    new Column("yes", Column.Type.FLAG, ""),
                    new Column("a, b", Column.Type.TEXT, "")));

    private static String text(Rows rows) {
        return new String(Csv.lines(rows), StandardCharsets.UTF_8);
    }

    @Test
    void eachTypeHasItsFormAndNoValueIsAnEmptyCell() {
        Rows rows = new Rows(TABLE, 3);
        rows.set(0, 0, 9e15);
        rows.set(0, 1, 2);
        rows.set(0, 2, 1);
        rows.set(0, 3, "β \"x\"");
        rows.set(2, 1, Double.POSITIVE_INFINITY);
        rows.set(2, 2, 0);
        assertThat(Csv.header(TABLE) + text(rows))
                .isEqualTo("n,x,yes,\"a, b\"\n9000000000000000,2.0,true,\"β \"\"x\"\"\"\n,,,\n,,false,\n");
    }

    @Test
    void aLoneCellThatRepeatsEndsItsLine() {
        Rows rows = new Rows(new Table("t", TABLE.columns().subList(0, 1)), 4);
        rows.set(0, 0, 7);
        rows.set(1, 0, 7);
        assertThat(text(rows)).isEqualTo("7\n7\n\"\"\n\"\"\n");
    }

    @Test
    void aLoneEmptyCellIsNotABlankLine() {
        assertThat(text(new Rows(new Table("t", TABLE.columns().subList(3, 4)), 2)))
                .isEqualTo("\"\"\n\"\"\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "-"})
    void whatASpreadsheetWouldRunIsMarkedAsText(String label) {
        assertThat(Csv.line(List.of(label))).isEqualTo("'" + label + "\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-5", "+0.5", "-1e-3", "a=b", "R0 > 1"})
    void numbersAndOrdinaryTextAreLeftAlone(String label) {
        assertThat(Csv.line(List.of(label))).isEqualTo(label + "\n");
    }

    @Test
    void commonsCsvReadsBackWhatWasWritten() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        List<String> pieces = List.of("", ",", "\"", "\n", "\r", ";", " ", "é", "𝛽", "x".repeat(300));
        Rows rows = new Rows(TABLE, 2000);
        for (int r = 0; r < rows.size(); r++) {
            rows.set(r, 0, random.nextInt(3));
            rows.set(r, 1, random.nextBoolean() ? 0.1 : random.nextDouble(-1e9, 1e9));
            rows.set(r, 3, "a" + pieces.get(random.nextInt(10)) + pieces.get(random.nextInt(2) * random.nextInt(10)));
        }
        List<CSVRecord> read = CSVParser.parse(text(rows), CSVFormat.RFC4180).getRecords();
        assertThat(read).hasSize(rows.size());
        for (int r = 0; r < rows.size(); r++) {
            assertThat(Long.parseLong(read.get(r).get(0))).isEqualTo((long) rows.number(r, 0));
            assertThat(Double.parseDouble(read.get(r).get(1))).isEqualTo(rows.number(r, 1));
            assertThat(read.get(r).get(3)).isEqualTo(rows.text(r, 3));
        }
    }
}
