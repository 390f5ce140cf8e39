package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.expression.Expr;
import episweep.input.job.Jobs;
import episweep.input.model.Experiment;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Delayed values wherever a model or a job can hold them. */
class DelaysTest {
    /** A clock: x is t, so x(t − τ) is max(0, t − τ) until an event sets it. */
    private static final String CLOCK = """
            model:
              compartments: {x: 0, y: 0}
              parameters: {tau: 2, k: 1}
              define: {past: x(t - tau)}
              equations: {x: k, y: %s}
              events: [%s]
            time: 10
            """;

    private static void assertNear(Swept swept, int run, String column, double value, double tolerance) {
        assertThat(swept.number(run, column))
                .as(column + " " + swept.text(run, "note"))
                .isCloseTo(value, within(tolerance));
    }

    private static List<PointResult.Snapshot> simulate(String column) {
        Model model = Models.parse("compartments: {x: 0}\nparameters: {a: 3}\nequations: {x: 1}", "clock.yaml");
        List<Expr> formulas = List.of(Models.formula(model, column, Location.of("--columns")));
        FormulaDependencies.checkLags(model, formulas, Location.of("--columns"));
        return PointEvaluator.simulate(model, Experiment.Sampling.every(1, 5, formulas))
                .trajectory();
    }

    @Test
    void theShippedJobHasTheFiguresOfTheStudy() throws IOException {
        Swept swept = Swept.of(Files.readString(Path.of("jobs/seir-delay.yaml")).replace("time: 100", "time: 30"));
        assertThat(swept.texts("tau")).containsExactly("0.0", "5.0", "10.0");
        assertThat(swept.texts("regime")).containsOnly("endemic");
        assertNear(swept, 2, "r0", 3.90625, 1e-12);
        assertNear(swept, 2, "dfe_growth", 0.188062055836904, 1e-13);
        assertNear(swept, 3, "dfe_growth", 0.11040271899218, 1e-13);
        assertNear(swept, 2, "endemic_growth", -0.177502, 1e-6);
        assertNear(swept, 2, "endemic_frequency", 0.964711, 1e-6);
        assertNear(swept, 2, "final_S", 12.477484, 3e-5);
        assertNear(swept, 2, "final_E", 9.345948, 3e-5);
        assertNear(swept, 2, "final_I", 5.864122, 3e-5);
        assertNear(swept, 2, "final_R", 11.745886, 3e-5);
    }

    /** The answers are SciPy's DOP853 at 1e-13, by the method of steps. */
    @Test
    void peaksTotalsAndOutputsReadThePast() {
        Swept swept = Swept.of("""
                model: seir-delay
                outputs: {top: {peak: I(t - tau)}, when: {peak_time: I(t - tau)}, last: {final: I(t - tau)}}
                tolerance: {relative: 1e-10, absolute: 1e-12}
                time: 30
                """);
        assertNear(swept, 1, "total_infections", 203.86340777, 1e-7);
        assertNear(swept, 1, "peak_infected", 16.346229218335, 1e-8);
        assertNear(swept, 1, "peak_time", 16.1328523, 1e-6);
        assertNear(swept, 1, "top", 6.233251706789, 1e-8);
        assertNear(swept, 1, "when", 16.9420640 + 5, 1e-6);
        assertNear(swept, 1, "last", 5.955374230199, 1e-8);
    }

    @Test
    void aLagOfZeroIsTheModelWithoutIt() {
        Swept delayed = Swept.of("{model: seir-delay, set: {tau: 0}, time: 30}");
        Swept plain = Swept.of("{model: seir, time: 30}");
        for (String column : List.of("dfe_growth", "endemic_growth", "final_I", "peak_infected", "total_infections")) {
            assertNear(delayed, 1, column, plain.number(1, column), 1e-5 * Math.abs(plain.number(1, column)));
        }
    }

    @Test
    void aJumpComesBackAfterTheLag() {
        Swept swept = Swept.of(CLOCK.formatted("past", "{at: 0, set: {x: 1}}, {at: 3.1, set: {x: 0}}")
                + "sweep: {tau: [0, 1e-18, 1e-7, 0.1, 2, 6.9, 8, 20]}\n"
                + "outputs: {top: {peak: past}, last: {final: past}, area: {integral: past}}");
        for (int run = 1; run <= swept.size(); run++) {
            double then = 10 - swept.number(run, "tau");
            double before = Math.max(0, Math.min(then, 3.1));
            double after = Math.max(0, then - 3.1);
            double area = before + before * before / 2 + after * after / 2;
            assertNear(swept, run, "final_y", area, 1e-9);
            assertNear(swept, run, "area", area, 1e-9);
            assertNear(swept, run, "top", then < 0 ? 0 : Math.max(1 + before, after), 1e-9);
            assertNear(swept, run, "last", then < 0 ? 0 : then < 3 ? 1 + then : after, 1e-9);
        }
    }

    @Test
    void eventsReadThePastInTheirConditionsAndEffects() {
        Swept swept = Swept.of(CLOCK.formatted("0", "{when: past > 3, set: {y: y + 100*t + past, k: 0}}")
                + "sweep: {tau: [0, 0.01, 2, 8]}");
        for (int run = 1; run <= 3; run++) {
            double fired = 3 + swept.number(run, "tau");
            assertNear(swept, run, "final_x", fired, 1e-9);
            assertNear(swept, run, "final_y", 100 * fired + 3, 1e-7);
        }
        assertNear(swept, 4, "final_y", 0, 0);
    }

    @Test
    void aJumpThatComesBackSetsOffACondition() {
        Swept swept = Swept.of(CLOCK.formatted(
                        "0",
                        "{every: 3, from: 0.7, set: {x: 1}}, {every: 3, from: 0.8, set: {x: 0}},"
                                + " {when: past > 0.5, set: {y: y + t}}")
                + "set: {k: 0}");
        assertNear(swept, 1, "final_y", 2.7 + 5.7 + 8.7, 1e-12);
    }

    @Test
    void aShortPulseOfForcingComesBackWhole() {
        Swept swept = Swept.of("""
                model:
                  compartments: {x: 0, y: 0}
                  equations: {x: "if(t > 100 and t < 100.01, 1, 0) - if(t > 100.01 and t < 100.02, 1, 0)", y: x(t - 500)}
                time: 1000
                """.replace("x: 0,", "x: {value: 0, signed: true},"));
        assertNear(swept, 1, "final_y", 1e-4, 1e-9);
    }

    @Test
    void simulatedColumnsMayHaveLagsOfTheirOwn() {
        List<PointResult.Snapshot> rows = simulate("x(t - a) + 10*x(t - 1)");
        for (int t = 0; t <= 5; t++) {
            assertThat(rows.get(t).readings()[0])
                    .isCloseTo(Math.max(0, t - 3) + 10 * Math.max(0, t - 1), within(1e-12));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"x(t + a)", "x(t - x)", "x(t - t/2)", "x(t - log(-a))"})
    void aColumnsLagMustBeConstantAndNotNegative(String column) {
        assertThatThrownBy(() -> simulate(column))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("lag");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set: {tau: -1}",
                "sweep: {tau: [1, -1e-9]}",
                "sample: {method: sobol, points: 8, vary: {tau: {uniform: [-1, 1]}}}"
            })
    void aNegativeLagIsRefused(String line) {
        assertThatThrownBy(() -> Swept.of("model: seir-delay\ntime: 1\n" + line))
                .isInstanceOf(InputException.class)
                .hasMessageFindingMatch("lag|allowed range");
    }

    @Test
    void aFailureNamesWhatTheDelayedValueSpoiled() {
        Swept undefined = Swept.of(CLOCK.formatted("root", "").replace("{past:", "{root: 1 + sqrt(3 - past), past:"));
        assertThat(undefined.text(1, "note")).isEqualTo("the definition \"root\" is not finite at t = 5");
        Swept negative = Swept.of(CLOCK.formatted("1 - past", ""));
        assertThat(negative.text(1, "note")).startsWith("the model drives \"y\" below zero at t = 5.236");
    }

    /** I′ = 0.1·I − I(t − τ) near the disease-free state, which swings ever wider from τ = 1.478 on. */
    @Test
    void aDelayedLossCanUpsetTheDiseaseFreeStateBelowTheThreshold() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1, I: 0.01}
                  infected: [I]
                  parameters: {tau: 1}
                  flows: [{'-> S': 1 - S}, {'S -> I': 0.1*S*I}, {'I ->': I(t - tau)}]
                sweep: {tau: [1.47, 1.49]}
                time: 0
                """);
        assertThat(swept.texts("dfe_stability")).containsExactly("stable", "unstable");
        assertThat(swept.texts("regime")).containsExactly("disease_free", "unknown");
    }

    /** With R0 = 0.5 each generation is half the last, and one is on its way for 100 days. */
    @Test
    void infectionThatIsStillOnItsWayIsNotExtinct() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1, I: 0.01}
                  infected: [I]
                  parameters: {tau: 100}
                  flows: [{'-> S': 1 - S}, {'S -> I': 0.5*S*I(t - tau)}, {'I ->': I}]
                sweep: {tau: [100, 10]}
                extinction: 0.002
                time: 250
                """);
        assertThat(swept.number(1, "final_I")).isLessThan(0.002);
        assertThat(swept.texts("outcome")).containsExactly("transient", "disease_free");
    }

    @Test
    void theJobsInTheManualRun() throws IOException {
        Matcher blocks = Pattern.compile("```yaml\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs/delays.md")));
        List<Swept> jobs = blocks.results()
                .map(block -> Swept.of(Jobs.parse(block.group(1), "delays.md", Path.of("."), List.of())))
                .toList();
        assertThat(jobs).hasSize(2);
        assertThat(jobs.get(0).texts("regime")).containsOnly("endemic");
        assertThat(jobs.get(1).texts("regime")).startsWith("endemic").endsWith("oscillating");
    }
}
