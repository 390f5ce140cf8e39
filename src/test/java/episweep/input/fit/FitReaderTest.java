package episweep.input.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.fit.FitProblem.Dataset;
import episweep.input.fit.FitProblem.Observation;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.input.text.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitReaderTest {
    private static final String COUNTS = "n: {integral: new_infections, noise: poisson}";
    private static final String TOTALS = "n: {integral: new_infections, cumulative: true, noise: poisson}";

    @TempDir
    Path folder;

    private Job read(String csv, String data, String observe, String more) throws IOException {
        Files.writeString(folder.resolve("d.csv"), csv.replace('/', '\n'));
        String text = """
                model: sir
                start: 2021-05-01
                time: 0
                fit:
                  data: {file: d.csv, time: day%s}
                  observe: {%s}
                  estimate: {beta: [0.01, 2]}
                %s""".formatted(data, observe, more);
        return Jobs.parse(text, "job.yaml", folder, List.of());
    }

    /** Those of the job, which must also be those of its resolved text, read where no data file is. */
    private static List<Dataset> datasets(Job job) {
        String text = ResolvedJob.text(job);
        Job again = Jobs.parse(text, "resolved", Path.of("nowhere"), List.of());
        assertThat(ResolvedJob.text(again)).isEqualTo(text);
        assertThat(again.fit().orElseThrow().datasets())
                .isEqualTo(job.fit().orElseThrow().datasets());
        return job.fit().orElseThrow().datasets();
    }

    private static List<Observation> observations(Job job) {
        return datasets(job).get(0).observations();
    }

    @Test
    void aLostRowWidensNoWindow() throws IOException {
        assertThat(observations(read("Weekly cases//day;n/28;9/7;1/14;NA/35;4/42;", "", COUNTS, "")))
                .containsExactly(
                        new Observation(0, 0, 7, 1), new Observation(0, 21, 28, 9), new Observation(0, 28, 35, 4));
    }

    @Test
    void aRunningTotalIsDifferencedOverItsOwnGaps() throws IOException {
        String csv = "day,n/30 Apr 2021,1/2 May 2021,\"1,000\"/3 May 2021,/6 May 2021,\"1,250\"/7 May 2021,1251";
        assertThat(observations(read(csv, ", from: 2021-05-01, to: 2021-05-06", TOTALS, "")))
                .containsExactly(new Observation(0, 1, 5, 250));
    }

    @Test
    void longFormIsSharedOutAmongSeriesAndTheRowsOfATableOfLabels() throws IOException {
        String csv = "place,day,kind,count/North,1,ill,5/North,1,well,7/South,2,ill,3/West,1,ill,-1";
        String observe = "ill: {value: I, noise: poisson, column: count, where: {kind: ill}}, "
                + "'the well': {value: R, noise: poisson, column: count, where: {kind: well}}";
        String table = "  set: {gamma: 0.50}\ntable: {csv: \"place,fit_time\\nSouth,a\\nNorth,b\"}";
        assertThat(datasets(read(csv, "", observe, table)))
                .extracting(Dataset::observations)
                .containsExactly(
                        List.of(new Observation(0, 2, 2, 3)),
                        List.of(new Observation(0, 1, 1, 5), new Observation(1, 1, 1, 7)));
    }

    @Test
    void onlyTheFittedRowsMakeTheSweepsIdentity() throws IOException {
        String text = ResolvedJob.text(read("day,n/1,5/2,6", ", to: 2", COUNTS, ""));
        assertThat(ResolvedJob.text(read("day;other;n/2;x;6/1;y;5/3;z;7", ", to: 2", COUNTS, "")))
                .isEqualTo(text);
        assertThat(ResolvedJob.text(read("day,n/1,5/2,7", ", to: 2", COUNTS, "")))
                .isNotEqualTo(text);
    }

    @Test
    void weeklyCountsInDailyRowsAreRemarkedOn() throws IOException {
        assertThat(datasets(read("day,n/1,/2,5/3,/4,6/5,/6,2", "", COUNTS, ""))
                        .get(0)
                        .remarks())
                .singleElement()
                .asString()
                .contains("2 apart", "\"over\"");
    }

    @Test
    void measurementsMayBeRepeatedIfTheJobSaysSo() throws IOException {
        assertThat(observations(read("day,n/1,5/1,6", ", repeated: true", "n: {value: I, noise: poisson}", "")))
                .hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            day,n/1,5/2,-1              | integral: I, noise: poisson                   | d.csv:3   | negative count
            day,n/1,5/2,2.5             | value: I, noise: negative_binomial, size: 2   | d.csv:3   | not a whole number
            day,n/1,5/2,/3,4            | value: R, cumulative: true, noise: poisson    | d.csv:4   | falls from 5, on line 2, to 4
            day,n/2021-04-30,5/2021-05-02,5 | value: I, noise: poisson                  | d.csv:2   | before the model's start
            day,n/0,5/1,5               | integral: I, noise: poisson                   | d.csv:2   | begins before the model's start
            day,n/1,5/2,0               | value: I, noise: lognormal, sd: 1             | d.csv:3   | not above 0
            day,n/1,5/2,many            | value: I, noise: poisson                      | d.csv:3   | not a number
            day,n/1,5/,6                | value: I, noise: poisson                      | d.csv:3   | no time
            day,n,area/1,5,a/1,6,b      | value: I, noise: poisson                      | d.csv:3   | where: {area: a}
            day,cases/1,5               | value: I, noise: poisson                      | job.yaml:6 | no column "n"
            day,n/7,5                   | integral: I, noise: poisson                   | d.csv:2   | over: 7
            day,n/1,NA                  | value: I, noise: poisson                      | job.yaml:5 | no observation
            day,n/1,5                   | value: I, noise: poison                       | job.yaml:6 | poisson
            day,n/1,5                   | value: I, noise: poisson, sd: 1               | job.yaml:6 | has no "sd"
            day,n/1,5                   | value: I, noise: normal                       | job.yaml:6 | sd
            day,n/1,5                   | value: I, noise: normal, sd: 0                | job.yaml:6 | above 0
            day,n/1,5                   | value: I, over: 7, noise: poisson             | job.yaml:6 | window of an integral
            day,n/1,5                   | noise: poisson                                | job.yaml:6 | either "value" or "integral"
            """)
    void whatCannotBeFittedIsNamedByItsLine(String csv, String series, String place, String words) {
        assertThatThrownBy(() -> read(csv, "", "n: {" + series + "}", ""))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(place, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            'sweep: {beta: [1, 2]}'                                 | varied twice
            'set: {beta: 1}'                                        | never be used
            '  set: {beta: 1}'                                      | also estimated
            '  draws: 1.5'                                          | whole number
            'table: {csv: "area\\nb"}'                              | in the rows with "b" under "area"
            '  draws: 9/sample: {method: saltelli, points: 4, vary: {mu: {uniform: [0, 1]}}}' | saltelli
            """)
    void whatContradictsTheFitIsRefused(String more, String words) {
        assertThatThrownBy(() -> read("day,n,area/1,5,a/2,5,a", "", COUNTS, more.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
