package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.Regime;
import episweep.sweep.table.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Events, forcing, outputs and failures, on models that can be solved by hand. */
class TimeCourseTest {
    private static final String CLOCK = """
            model:
              compartments: {x: 0, y: 0}
              parameters: {a: 1, b: 2*a}
              equations: {x: b, y: 0}
            """;

    @Test
    void aDerivedParameterFollowsAnEventUnlessItIsSwept() {
        String job = CLOCK + "  events: [{at: 4, set: {a: 3}}]\ntime: 10\n";
        assertThat(Swept.of(job).number(1, "final_x")).isCloseTo(2 * 4 + 6 * 6, within(1e-9));
        assertThat(Swept.of(job + "sweep: {b: [5]}").number(1, "final_x")).isCloseTo(50, within(1e-9));
    }

    @Test
    void eventsFireInFileOrderAtBothEndsAndAtAnInstant() {
        Swept swept = Swept.of(CLOCK + """
                  events:
                    - {when: x >= 0, set: {y: y + 1}}
                    - {at: 0, set: {y: 10*y}}
                    - {when: t == 199, set: {y: y + 2}}
                    - {when: x == 3.3, set: {y: y + 0.5}}
                    - {at: 300, set: {y: 2*y}}
                time: 300
                """);
        assertThat(swept.number(1, "final_y")).isEqualTo(25);
    }

    @Test
    void aPeriodOfOneTenthFiresAtTheEndToo() {
        Swept swept = Swept.of(CLOCK + "  events: [{every: 0.1, from: 0.1, set: {y: y + 1}}]\ntime: 0.3");
        assertThat(swept.number(1, "final_y")).isEqualTo(3);
    }

    @Test
    void shortAndRepeatedPulsesAreNeverSteppedOver() {
        Swept swept = Swept.of("""
                model:
                  compartments: {once: 0, yearly: 0, crest: 0}
                  equations:
                    once: if(t > 5000 and t < 5000.001, 1000, 0)
                    yearly: if(mod(t, 365) < 0.01, 100, 0)
                    crest: if(sin(2*pi*t/1000) > 0.999999, 1, 0)
                time: 10000
                """);
        assertThat(swept.number(1, "final_once")).isCloseTo(1, within(1e-6));
        assertThat(swept.number(1, "final_yearly")).isCloseTo(28, within(1e-6));
        assertThat(swept.number(1, "final_crest")).isCloseTo(10 * Math.acos(0.999999) * 1000 / Math.PI, within(1e-6));
    }

    @Test
    void outputsAreMeasuredBetweenSteps() {
        Swept swept = Swept.of("""
                model:
                  compartments: {u: 1, v: 0}
                  equations: {u: -u, v: u - v}
                outputs:
                  top: {peak: v}
                  when: {peak_time: v}
                  area: {integral: v}
                  last: {final: v/u}
                time: 10
                """);
        assertThat(swept.number(1, "top")).isCloseTo(Math.exp(-1), within(1e-6));
        assertThat(swept.number(1, "when")).isCloseTo(1, within(1e-4));
        assertThat(swept.number(1, "area")).isCloseTo(1 - 11 * Math.exp(-10), within(1e-6));
        assertThat(swept.number(1, "last")).isCloseTo(10, within(1e-3));
    }

    @Test
    void trajectoriesHaveExactDecimalTimesAndTheEnd() {
        Rows rows = Swept.of(CLOCK + "trajectories: {every: 0.1}\ntime: 0.35")
                .tables()
                .get(1);
        assertThat(IntStream.range(0, rows.size()).mapToObj(row -> Swept.text(rows, row, 1)))
                .containsExactly("0.0", "0.1", "0.2", "0.3", "0.35");
        assertThat(rows.number(3, 2)).isCloseTo(0.6, within(1e-12));
    }

    @Test
    void eachKindOfFailureNamesItsCauseAndTime() {
        Swept swept = Swept.of("""
                model:
                  compartments: {x: 1, z: 1}
                  parameters: {blow: 0, drain: 0, edge: 100}
                  define: {room: sqrt(edge - t)}
                  equations: {x: blow*x^2 - drain, z: room}
                sweep: {blow: [0, 0.5], drain: [0, 0.25], edge: [100, 1]}
                time: 10
                """);
        assertThat(swept.text(1, "outcome")).isEqualTo("finished");
        assertThat(swept.text(2, "note")).isEqualTo("the definition \"room\" is not finite at t = 1");
        assertThat(swept.text(3, "note")).isEqualTo("the model drives \"x\" below zero at t = 4");
        assertThat(swept.text(5, "note")).contains("\"x\"").contains("t = 2");
        assertThat(swept.texts("final_x").subList(1, 8)).containsOnly("");
    }

    @Test
    void eventsThatFireWithoutEndFailTheirRun() {
        Swept swept = Swept.of(CLOCK + """
                  events:
                    - {when: y < 1, set: {y: 2}}
                    - {when: y > 1, set: {y: 0}}
                time: 1
                """);
        assertThat(swept.text(1, "outcome")).isEqualTo("failed");
        assertThat(swept.text(1, "note")).contains("without end");
    }

    @Test
    void aTroughIsTransientAndAnUnseededRunIsDiseaseFree() {
        Swept swept = Swept.of("""
                model: sir
                set: {lambda: 0.01, mu: 0.0002, beta: 0.05}
                sweep: {I: [1, 0]}
                time: 200
                """);
        assertThat(swept.number(1, "final_I")).isLessThan(1e-20);
        assertThat(swept.texts("outcome")).containsExactly("transient", "disease_free");
    }

    @Test
    void onlyTheCountedAddUpInPeaksAndTotals() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 999, E: 0, I: 1, R: 0, X: 5000, Y: 0}
                  infected: [E, I, Y]
                  count: [I]
                  flows: [S -> E: 0.0002*S*Y, E -> I: 0.2*E, I -> R: 0.1*I, X -> Y: 0.0002*X*I, Y -> X: 0.1*Y]
                outputs: {top: {peak: I}}
                time: 300
                """);
        assertThat(swept.number(1, "total_infections")).isCloseTo(999 - swept.number(1, "final_S"), within(1e-6));
        assertThat(swept.number(1, "peak_infected")).isEqualTo(swept.number(1, "top"));
    }

    @Test
    void theManualNamesEveryColumnRegimeAndOutcome() throws IOException {
        String manual = Files.readString(Path.of("docs/results.md"));
        Stream<String> columns = Swept.of("model: sir\ntime: 0").results().table().columns().stream()
                .map(column -> column.name().replaceAll("_[SIR]$", "_X"));
        Stream<String> words = Stream.concat(
                Stream.of(Regime.values()).map(Regime::key),
                Stream.of(Outcome.values()).map(Outcome::key));
        Stream.concat(columns, words).forEach(name -> assertThat(manual).contains("`" + name + "`"));
    }

    @Test
    void aVariedNameThatClashesIsPrefixed() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.99, I: 0.01}
                  infected: [I]
                  parameters: {R0: 2}
                  flows: [S -> I: R0*S*I, I -> S: I]
                sweep: {R0: [3]}
                time: 0
                """);
        assertThat(swept.text(1, "param_R0")).isEqualTo("3.0");
        assertThat(swept.text(1, "outcome")).isEmpty();
    }
}
