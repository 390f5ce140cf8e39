package episweep.output.report;

import static episweep.output.report.Page.list;
import static episweep.output.report.Page.unpack;
import static episweep.output.report.Sweeps.SIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.json.JSONObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @TempDir
    Path folder;

    @Test
    void oneParameterGivesItsSharesItsThresholdAndItsBranches() {
        Page page = Page.of(SIS + "sweep: {beta: {from: 0.25, to: 4.75, points: 10}}\ntime: 100");
        assertThat(page.finding()).isEqualTo("The disease becomes endemic in 8 of 10 runs and dies out in 2.");
        assertThat(page.details())
                .isEqualTo("R₀ ranges from 0.25 to 4.75, and the peak of the infected ranges from 0.01 to 0.7895."
                        + " There is a forward bifurcation at beta = 1.");
        assertThat(page.html()).contains("episweep 9.8.7", "c0ffee", "No run failed.", "I -&gt; S: gamma*I");
        JSONObject endemic = list(
                        list(page.data().getJSONObject("diagram"), "diagrams").get(0), "branches")
                .stream()
                .filter(branch -> !branch.getBoolean("diseaseFree"))
                .findFirst()
                .orElseThrow();
        double[] infected = unpack(endemic.getJSONArray("heights").getString(0));
        assertThat(infected).hasSizeGreaterThan(50);
        for (int v = 0; v < infected.length; v++) {
            assertThat(infected[v])
                    .isCloseTo(1 - 1 / endemic.getJSONArray("values").getDouble(v), within(1e-6));
        }
    }

    @Test
    void aCourseIsTheLogisticCurveAndEndsWhereItComesToRest() {
        Page page = Page.of(SIS + "time: 5000");
        assertThat(page.finding()).isEqualTo("The disease becomes endemic.");
        JSONObject course = list(page.data(), "courses").get(0);
        double[] times = unpack(course.getString("times"));
        double[] infected =
                unpack(list(list(course, "panels").get(0), "curves").get(0).getString("values"));
        assertThat(times).hasSizeGreaterThan(100);
        // The curve comes within 0.5% of its end at t = 9.2.
        assertThat(times[times.length - 1]).isBetween(13.0, 15.0);
        assertThat(course.getDouble("restsUntil")).isEqualTo(5000);
        for (int k = 0; k < times.length; k++) {
            assertThat(infected[k]).isCloseTo(0.5 / (1 + 49 * Math.exp(-times[k])), within(1e-5));
        }
    }

    @Test
    void theTypicalRunOfARegimeIsItsMedian() {
        Page page = Page.of(SIS + "sweep: {beta: [9, 0.5, 2, 3, 7, 4]}\ntime: 100");
        assertThat(list(page.data(), "courses"))
                .extracting(course -> course.getString("regime") + " " + course.getString("point"))
                .containsExactly("endemic beta = 4", "disease_free beta = 0.5");
    }

    @Test
    void failuresAreCountedByCauseWhateverTheirTime() {
        Page page = Page.of("""
                model:
                  compartments: {x: 1}
                  parameters: {days: 1, rate: 1/days}
                  equations: {x: -rate}
                sweep: {days: [0, 2, 3, 4]}
                time: 10
                """);
        assertThat(page.finding())
                .isEqualTo("All 4 runs failed, most often because the model drives \"x\" below zero.");
        assertThat(page.between("<section id=\"failures\">", "</section>"))
                .contains("below zero</td><td>3</td><td>run 2 (days = 2): ", "is not finite</td><td>1</td><td>run 1 ");
    }

    @Test
    void aControlIsDrawnAsItWasStored() {
        // The best u is tanh(1 − t)·x, with x = cosh(1 − t)/cosh(1), at a cost of tanh(1).
        Page page = Page.of("""
                model:
                  compartments: {x: x0}
                  parameters: {u: 0, x0: 1}
                  equations: {x: -u}
                sweep: {x0: [1, 2]}
                control: {controls: {u: [0, 5]}, minimize: x^2 + u^2}
                time: 1
                """);
        assertThat(page.finding())
                .isEqualTo(
                        "The best control found costs from 0.7616 to 3.046 across 2 runs, against 1 to 4 without it.");
        assertThat(list(page.data(), "courses")).hasSize(2).allSatisfy(course -> {
            double[] times = unpack(course.getString("times"));
            double[] control =
                    unpack(list(list(course, "panels").get(1), "curves").get(0).getString("values"));
            assertThat(times).startsWith(0).endsWith(1);
            for (int k = 0; k < times.length; k++) {
                assertThat(control[k])
                        .isCloseTo(course.getInt("run") * Math.sinh(1 - times[k]) / Math.cosh(1), within(0.02));
            }
        });
    }

    @Test
    void aSampleNamesTheParameterThatMatters() {
        Page page = Page.of(SIS + """
                sample: {method: saltelli, points: 128, vary: {gamma: {uniform: [1, 1.01]}, beta: {uniform: [2, 4]}}}
                statistics: {outputs: [r0]}
                time: 0
                """);
        assertThat(page.finding()).isEqualTo("The disease becomes endemic in all 512 runs.");
        assertThat(page.details()).contains("For R₀, beta has the largest total Sobol index");
        assertThat(page.data().has("courses")).isFalse();
    }

    @Test
    void aTimeVaryingModelIsToldByItsOutcomes() {
        Page page =
                Page.of(SIS.replace("beta*(1", "beta*(1 + 0.1*sin(t))*(1") + "sweep: {beta: [0.2, 2, 3]}\ntime: 50");
        assertThat(page.finding()).isEqualTo("The disease persists in 2 of 3 runs and dies out in 1.");
    }

    @Test
    void labelsStayText() throws IOException {
        String label = "</script><!--<b>{{data}}&amp;";
        Files.writeString(folder.resolve("table.csv"), "beta,place\n2," + label + "\n0.5,home\n");
        Page page = new Page(Report.html(Sweeps.of(Sweeps.job(SIS + "table: table.csv\ntime: 1", folder))));
        assertThat(page.html()).doesNotContain("<!--<b>").contains("&lt;/script&gt;&lt;!--&lt;b&gt;{{data}}&amp;amp;");
        assertThat(list(list(page.data(), "axes").get(0), "labels").get(0).getJSONArray("texts"))
                .containsExactly(label, "home");
    }

    @Test
    void theFileIsTheSameHoweverTheSweepWasRun() throws IOException {
        Path job = Files.writeString(
                folder.resolve("job.yaml"),
                SIS + "sweep: {beta: {from: 0.5, to: 3, points: 7}, cover: [0, 0.5]}\nstatistics: true\ntime: 30");
        Path report = folder.resolve("whole/report.html");
        execute("run", job, "--out", report.getParent(), "--threads", "3");
        String first = Files.readString(report);
        execute("run", job, "--out", folder.resolve("1"), "--shard", "1/2");
        execute("run", job, "--out", folder.resolve("2"), "--shard", "2/2");
        execute("merge", folder.resolve("1"), folder.resolve("2"), "--out", folder.resolve("merged"));
        assertThat(folder.resolve("1/report.html")).doesNotExist();
        assertThat(Files.mismatch(report, folder.resolve("merged/report.html"))).isEqualTo(-1);
        Files.writeString(report, "spoilt");
        assertThat(execute("report", report.getParent())).isEqualTo(report + "\n");
        assertThat(Files.readString(report).equals(first)).isTrue();
    }

    @Test
    void theCommandWritesAReportThatTheJobDidNotAskFor() throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), SIS + "report: false\ntime: 0");
        Path report = folder.resolve("out/report.html");
        execute("run", job, "--out", report.getParent());
        assertThat(report).doesNotExist();
        execute("report", report.getParent());
        assertThat(new Page(Files.readString(report)).details()).isEqualTo("R₀ is 2.");
    }

    private static String execute(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        List<String> args = Arrays.stream(words).map(Object::toString).toList();
        int code = Main.execute(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
        assertThat(code).as(err.toString()).isZero();
        return out.toString();
    }
}
