package episweep.input.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.TextFile;
import episweep.input.text.YamlReader;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeColumnTest {
    private static final Optional<LocalDate> START = Optional.of(LocalDate.of(2014, 3, 1));

    private static Phrase phrase(String text) {
        return Phrase.of(text, Location.of("job.yaml"));
    }

    private static double[] times(String rows, String format, Optional<LocalDate> start, String where) {
        DataTable table = new DataTable(
                new DataFile(TextFile.tidy("data.csv", "when;place\n" + rows)),
                List.of(phrase("when")),
                YamlReader.read("job.yaml", where).entries("where"));
        return new TimeColumn(phrase("when"), Optional.of(phrase(format)).filter(given -> !format.isEmpty()), start)
                .times(table, table.cells(0));
    }

    private static double[] times(String rows) {
        return times(rows, "", START, "{}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2014-03-22",
                "2014/3/22",
                "20140322",
                "2014-03-22T00:00:00Z",
                "2014-03-22 00:00:00+07:00",
                "22 Mar 2014",
                "22-MAR-14",
                "22Mar2014",
                "March 22nd, 2014",
                "Sat, 22 March 2014",
                "Mar. 22, 2014",
                "3/22/2014",
                "22/03/14",
                "22.03.2014",
                "22. 3. 2014",
                "3/22/2014 12:00 AM",
                "21"
            })
    void everySpellingOfOneDayIsTwentyOneDaysAfterTheFirstOfMarch(String cell) {
        assertThat(times(cell + ";a\n")).containsExactly(21);
    }

    @Test
    void oneCellSettlesTheOrderOfTheWholeColumn() {
        assertThat(times("4/3/2014\n13/3/2014\n")).containsExactly(3, 12);
        assertThat(times("4/3/2014\n4/13/2014\n")).containsExactly(33, 43);
        assertThat(times("4/3/2014;a\n4/13/2014;b\n", "", START, "{place: a}")).containsExactly(33);
    }

    @Test
    void aColumnThatSettlesNothingAsksForTheFormat() {
        assertThatThrownBy(() -> times("4/3/2014\n5/3/2014\n")).hasMessageContaining("date_format");
        assertThat(times("4/3/2014\n", "%d/%m/%Y", START, "{}")).containsExactly(3);
        assertThat(times("4/3/2014\n", "MM/dd/yyyy", START, "{}")).containsExactly(33);
        assertThat(times("14/3/4\n", "ymd", START, "{}")).containsExactly(3);
    }

    @Test
    void leapDaysCenturiesAndHoursCount() {
        assertThat(times("2016-03-01\n2014-02-28 18:00\n31/12/99\n")).containsExactly(731, -0.25, -5174);
    }

    @ParameterizedTest
    @ValueSource(strings = {"13/3/2014\n3/14/2014", "2014-03-01\n2014-02-30", "2014-03-01\n7", "1\nsoon", "\n41720"})
    void aCellThatCannotBeRightIsNamedByItsLine(String rows) {
        assertThatThrownBy(() -> times(rows)).isInstanceOf(InputException.class).hasMessageContaining("data.csv:3");
    }

    @Test
    void datesNeedAStart() {
        assertThatThrownBy(() -> times("2014-03-22\n", "", Optional.empty(), "{}"))
                .hasMessageContaining("\"start\"");
    }
}
