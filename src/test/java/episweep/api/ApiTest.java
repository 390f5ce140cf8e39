package episweep.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import episweep.api.EpisweepException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
    private static final String SIS = """
            compartments: {S: 1 - I0, I: I0}
            parameters: {beta: {value: 0.6, min: 0}, gamma: 0.2, I0: 0.01}
            flows:
              - S -> I: beta*S*I
              - I -> S: gamma*I
            """;

    @TempDir
    Path folder;

    private Model model(String text) throws IOException {
        return Model.load(Files.writeString(folder.resolve("model.yaml"), text).toString());
    }

    private static void assertFault(Kind kind, String words, ThrowingCallable call) {
        assertThatThrownBy(call)
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        EpisweepException.class,
                        fault -> assertThat(fault.kind()).isEqualTo(kind));
    }

    @Test
    void sisRestsWhereOneInR0IsSusceptible() throws IOException {
        Analysis analysis =
                model(SIS).withInfected(List.of("I")).with(Map.of("beta", 1)).analyze();
        assertThat(analysis.r0().orElseThrow()).isCloseTo(5, within(1e-12));
        assertThat(analysis.regime()).isEqualTo("endemic");
        assertThat(analysis.diseaseFree().orElseThrow().stability()).isEqualTo("unstable");
        assertThat(analysis.endemic().orElseThrow()).singleElement().satisfies(rest -> {
            assertThat(rest.value("S")).isCloseTo(0.2, within(1e-12));
            assertThat(rest.growth()).isCloseTo(-0.8, within(1e-12));
        });
    }

    @Test
    void aSeasonalModelHasNeitherR0NorAListOfEquilibria() throws IOException {
        Analysis analysis = model(SIS.replace("beta*S", "beta*(2 + sin(t))*S") + "infected: [I]")
                .analyze();
        assertThat(analysis.r0()).isEmpty();
        assertThat(analysis.endemic()).isEmpty();
        assertThat(analysis.note()).isNotEmpty();
    }

    @Test
    void seasonsOfNoAmplitudeLeaveR0AsItIs() throws IOException {
        String text = SIS.replace("beta*S", "beta*(1 + swing*sin(t))*S").replace("gamma: 0.2", "gamma: 0.2, swing: 0");
        assertThat(model(text + "infected: [I]").analyze().r0().orElseThrow()).isCloseTo(3, within(1e-12));
    }

    @Test
    void sisFollowsTheLogisticCurve() throws IOException {
        Trajectory run = model(SIS).with(Map.of("I0", 0.02)).simulate(10, 4);
        assertThat(run.times()).containsExactly(0, 4, 8, 10);
        for (int k = 0; k < 4; k++) {
            double logistic = 1 / (1.5 + 48.5 * Math.exp(-0.4 * run.times()[k]));
            assertThat(run.values("I")[k]).isCloseTo(logistic, within(1e-8));
        }
    }

    @Test
    void faultsHaveAKindAndPlainWords() throws IOException {
        Model sis = model(SIS);
        assertFault(Kind.BAD_INPUT, "did you mean \"sir\"", () -> Model.load("sirr"));
        assertFault(Kind.BAD_INPUT, "did you mean \"beta\"", () -> sis.with(Map.of("bta", 1)));
        assertFault(Kind.BAD_INPUT, "beta", () -> sis.with(Map.of("beta", -1)));
        assertFault(Kind.BAD_INPUT, "finite", () -> sis.with(Map.of("beta", Double.NaN)));
        assertFault(Kind.BAD_INPUT, "withInfected", sis::analyze);
        assertFault(Kind.BAD_INPUT, "above 0", () -> sis.simulate(1, 0));
        assertFault(Kind.BAD_INPUT, "limit", () -> sis.simulate(1, 1e-9));
        assertFault(Kind.BAD_INPUT, "\"X\"", () -> sis.simulate(1, 1).values("X"));
        assertFault(Kind.BAD_INPUT, "time", () -> Job.parse("model: sir"));
        assertFault(Kind.BAD_INPUT, "none.yaml", () -> Job.read(folder.resolve("none.yaml")));
        Model explosive = model("{compartments: {x: 1}, equations: {x: x^2}}");
        assertFault(Kind.FAILED_RUN, "t = ", () -> explosive.simulate(2, 1));
    }

    @Test
    void aCancelledJobResumesFromItsCheckpoint() throws IOException {
        Job job = Job.parse("{model: sir, time: 0, bifurcations: false, report: false,"
                        + " sweep: {beta: {from: 1, to: 2, points: 300}}}")
                .withThreads(1);
        List<Long> stored = new ArrayList<>();
        Monitor impatient = new Monitor() {
            @Override
            public void progress(String stage, long done, long total) {
                assertFault(Kind.FOLDER_IN_USE, "in use", () -> job.run(folder));
                stored.add(done);
            }

            @Override
            public boolean cancelled() {
                return stored.size() > 1;
            }
        };
        assertThatThrownBy(() -> job.run(folder, impatient)).isInstanceOf(CancellationException.class);
        assertThat(folder.resolve("results.csv")).doesNotExist();

        Files.writeString(folder.resolve("results.csv"), "mine");
        List<Long> resumed = new ArrayList<>();
        Result result = job.run(folder, (stage, done, total) -> resumed.add(done));
        assertThat(resumed)
                .startsWith(stored.get(stored.size() - 1))
                .endsWith(300L)
                .doesNotContain(0L);
        assertThat(result.regimes()).isEqualTo(Map.of("endemic", 300L));
        assertThat(result.warnings()).singleElement().asString().contains("results.csv.bak");
        assertThat(Files.readAllLines(folder.resolve("results.csv"))).hasSize(301);
    }
}
