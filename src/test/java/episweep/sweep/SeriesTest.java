package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.input.text.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Series, dates and the schedules of events, against sums that are done here. */
class SeriesTest {
    @TempDir
    Path folder;

    private Job job(String text) {
        return Jobs.parse(text, "test.yaml", folder, List.of());
    }

    /** The job gives the same bytes from its resolved text, which is read where there are no files. */
    private Swept run(String text) {
        Job job = job(text);
        Swept swept = Swept.of(job);
        String resolved = ResolvedJob.text(job);
        Job again = Jobs.parse(resolved, "stored.yaml", folder.resolve("elsewhere"), List.of());
        assertThat(ResolvedJob.text(again)).isEqualTo(resolved);
        assertThat(Swept.of(again).texts("final_X")).isEqualTo(swept.texts("final_X"));
        return swept;
    }

    private static String accumulating(String series, String rest) {
        return "model:\n  start: 2021-05-01\n  compartments: {X: 0}\n  parameters: {a: 2, day: 3}\n  series: {f: "
                + series + "}\n  equations: {X: f}\n" + rest;
    }

    @ParameterizedTest
    @ValueSource(strings = {"step", "linear"})
    void aLongSeriesIntegratesToItsRectanglesOrTrapezia(String interpolation) throws IOException {
        double[] values = new Random(1).ints(700, 0, 4).asDoubleStream().toArray();
        Files.writeString(
                folder.resolve("f.csv"),
                IntStream.range(0, 700)
                        .map(k -> 699 - k)
                        .mapToObj(k -> LocalDate.of(2021, 5, 11).plusDays(k) + "," + values[k] + "\n")
                        .collect(Collectors.joining("", "date,f\n2021-05-02,\n2021-05-03,NA\n", "")));
        double area = 10 * values[0] + 91 * values[699];
        for (int k = 0; k < 699; k++) {
            area += interpolation.equals("step") ? values[k] : (values[k] + values[k + 1]) / 2;
        }
        String series = "{file: f.csv, time: date, column: f, interpolation: " + interpolation + "}";
        assertThat(run(accumulating(series, "time: 800")).number(1, "final_X")).isCloseTo(area, withinPercentage(1e-9));
    }

    @Test
    void formulasAmongManyNumbersFollowTheSweep() {
        String series = "{times: [0, day, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 2021-05-31],"
                + " values: [1, a, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0, a]}";
        Swept swept = run(accumulating(series, "sweep: {day: [0, 2021-05-05, 10]}\ntime: 2021-06-01"));
        assertThat(swept.number(1, "final_X")).isCloseTo(20 + 55 + 2, withinPercentage(1e-9));
        assertThat(swept.number(2, "final_X")).isCloseTo(4 + 12 + 55 + 2, withinPercentage(1e-9));
        assertThat(swept.number(3, "final_X")).isCloseTo(10 + 55 + 2, withinPercentage(1e-9));
    }

    @Test
    void aLineBetweenEqualTimesIsAJump() {
        String series = "{times: [0, day, 10], values: [0, a, a], interpolation: linear}";
        Swept swept = run(accumulating(series, "sweep: {day: [0, 4]}\ntime: 10"));
        assertThat(swept.number(1, "final_X")).isCloseTo(20, withinPercentage(1e-9));
        assertThat(swept.number(2, "final_X")).isCloseTo(16, withinPercentage(1e-9));
    }

    @Test
    void aConditionOnALongSeriesSeesItsOneDay() {
        String times = IntStream.range(0, 2000).boxed().toList().toString();
        String values = IntStream.range(0, 2000)
                .mapToObj(k -> k == 1500 ? 9 : k % 2)
                .toList()
                .toString();
        String series = "{times: " + times + ", values: " + values + ", interpolation: linear}";
        Swept swept = run(accumulating(series, "time: 2000\noutputs: {above: {integral: f > 5}}"));
        assertThat(swept.number(1, "above")).isCloseTo(1, withinPercentage(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {file: wide.csv, time: t} | 7 | 70
            {file: long.csv, time: t, column: f, by: place} | 7 | 70
            {file: long.csv, time: t, column: f, where: {place: town}} | 7 | 7
            {times: [0, lag[place]], values: [0, 1]} | 3 | 2
            """)
    void eachLevelHasItsOwnSeries(String series, double town, double country) throws IOException {
        Files.writeString(folder.resolve("wide.csv"), "t,country,town\n0,10,1\n1,20,2\n");
        Files.writeString(folder.resolve("long.csv"), "t,place,f\n0,country,10\n0,town,1\n1,TOWN,2\n1,country,20\n");
        Swept swept = run("""
                model:
                  dimensions: {place: [town, country]}
                  compartments:
                    X[place]: 0
                  parameters:
                    lag[place]: [1, 2]
                  series:
                    f[place]: %s
                  equations:
                    X[place]: f[place]
                outputs:
                  town: {final: "X[town]"}
                time: 4
                """.formatted(series));
        assertThat(swept.number(1, "town")).isCloseTo(town, withinPercentage(1e-9));
        assertThat(swept.number(1, "final_X")).isCloseTo(town + country, withinPercentage(1e-9));
    }

    @Test
    void aChangedFileIsAnotherSweep() throws IOException {
        String text = accumulating("{file: f.csv, time: t, column: f}", "time: 1");
        Files.writeString(folder.resolve("f.csv"), "t,f\n0,1\n");
        String before = ResolvedJob.text(job(text));
        Files.writeString(folder.resolve("f.csv"), "t,f\n0,1.5\n");
        assertThat(ResolvedJob.text(job(text))).isNotEqualTo(before);
    }

    /** Transmission and imports that last for five days are found, though they are 0 at nearly all times. */
    @Test
    void aBriefSeriesIsStillAnInfection() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1e12, I: 1, R: 0}
                  infected: [I]
                  series: {beta: {times: [0, 20, 25], values: [0, 0.4, 0]}}
                  flows: [S -> I: beta*S*I/1e12, I -> R: 0.1*I]
                time: 30
                """);
        double expected = 0.4 * Math.exp(-2) * (Math.exp(1.5) - 1) / 0.3;
        assertThat(swept.number(1, "total_infections")).isCloseTo(expected, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            at: [30, 2021-06-30, 500] | 2
            every: 7, from: 10, until: 101 | 14
            every: 7, from: 10, until: 100.9 | 13
            every: 0.1, until: 0.3 | 4
            every: 7, from: 2021-05-08, until: 2021-05-22 | 3
            every: 7, from: 10, until: 9 | 0
            when: t > 2021-06-01 and t < 2021-06-02 | 1
            """)
    void anEventFiresAtEachTimeOfItsSchedule(String schedule, double firings) {
        Swept swept = run("model:\n  start: 2021-05-01\n  compartments: {X: 0}\n  equations: {X: 0}\n  events: [{"
                + schedule + ", set: {X: X + 1}}]\ntime: 200");
        assertThat(swept.number(1, "final_X")).isEqualTo(firings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {times: [0, 5, 5], values: [1, 2, 3]} | time: 1 | must ascend
            {times: [0, 5], values: [1]} | time: 1 | one value for each time
            {times: [0, X], values: [1, 2]} | time: 1 | cannot use "X"
            {times: [0, day, 2], values: [1, 2, 3]} | time: 1 | the time from day to 2
            {times: [0, day, 9], values: [1, 2, 3]} | {sweep: {day: [1, 10]}} | the time from day to 9
            {times: [0, 5/6/2021], values: [1, 2]} | time: 1 | year-month-day
            {times: [0, 2021-02-30], values: [1, 2]} | time: 1 | there is no date
            {times: [0], values: [1], interpolation: spline} | time: 1 | unknown interpolation
            {times: [0], values: [1], column: f} | time: 1 | which has no file
            {file: twice.csv, time: t, column: f} | time: 1 | another value on line 2
            {times: [0], values: [1]} | time: 2021-04-30 | starts on 2021-05-01
            """)
    void whatCannotBeRightIsRefused(String series, String rest, String message) throws IOException {
        Files.writeString(folder.resolve("twice.csv"), "t,f\n0,1\n0,2\n");
        String keys = rest.startsWith("{") ? rest.substring(1, rest.length() - 1) + "\ntime: 1" : rest;
        assertThatThrownBy(() -> job(accumulating(series, keys)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aDateWithinAFormulaIsNeverASubtraction() {
        assertThatThrownBy(() -> job("model: sir\noutputs: {late: {final: t > 2021-06-01}}\ntime: 1"))
                .hasMessageContaining("looks like a date");
        assertThat(job("model: sir\nstart: 2020-02-01\ntime: 2020-03-01").time())
                .isEqualTo(29);
        assertThatThrownBy(() -> job("model: tb\nstart: 2020-02-01\ntime: 1")).hasMessageContaining("time_unit");
    }
}
