package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.model.Experiment;
import episweep.sweep.table.Rows;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs in which the steps' errors add up, or the infected fall below the range of a double. The answers are SciPy's DOP853 at
 * a tolerance of 1e-12 on the logarithms of the infected, and for delays the classical Runge–Kutta method at a fixed step.
 */
class LongRunsTest {
    /** A disease of days in a population that renews in decades. The unit of time is the year. */
    private static String measles(double susceptible, String incidence, String rest) {
        return """
                model:
                  compartments: {S: %s, I: 1e-4}
                  infected: [I]
                  flows: [-> S: 0.02, S -> I: "%s", I ->: 100.02*I, S ->: 0.02*S]
                %s
                """.formatted(susceptible, incidence, rest);
    }

    @Test
    void aCenturyOfSeasonsEndsWhereItShould() {
        Swept swept = Swept.of(measles(0.06, "1800*(1 + 0.08*cos(2*pi*t))*S*I", "set: {I: 1e-3}\ntime: 100"));
        assertClose(swept, "final_I", 7.3378167e-6);
        assertClose(swept, "total_infections", 1.8779498);
    }

    @Test
    void aNeutralCycleKeepsItsPhaseAndItsFirstPeak() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 8, I: 1}
                  infected: [I]
                  equations: {S: S - S*I, I: S*I - I}
                outputs: {ratio: {final: I/S}}
                time: 2000
                """);
        assertClose(swept, "final_I", 0.074555796);
        assertClose(swept, "ratio", 0.074555796 / 0.014475177);
        assertThat(swept.number(1, "peak_time")).isLessThan(1);
    }

    @Test
    void wavesWithADelayEndWhereTheyShould() {
        assertClose(Swept.of(measles(0.1, "1800*S*I(t - 0.002)", "time: 60")), "final_I", 1.8875855e-4);
    }

    @Test
    void chaosKeepsItsEarlyValuesAndLeavesTheLateOnesEmpty() {
        Swept swept = Swept.of("""
                model:
                  compartments: {x: {value: 1, signed: true}, y: {value: 1, signed: true}, z: 20, clock: 0}
                  equations: {x: 10*(y - x), y: x*(28 - z) - y, z: x*y - 8/3*z, clock: 1}
                outputs: {area: {integral: z}}
                trajectories: {every: 10}
                time: 60
                """);
        Rows trajectory = swept.tables().get(1);
        assertThat(trajectory.number(1, Swept.index(trajectory, "x"))).isCloseTo(3.16134341, withinPercentage(1e-3));
        assertThat(trajectory.number(5, Swept.index(trajectory, "x"))).isNaN();
        assertThat(List.of(swept.text(1, "final_z"), swept.text(1, "area"))).containsOnly("");
        assertClose(swept, "final_clock", 60);
        assertThat(swept.text(1, "note")).contains("keep changing with the tolerance");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.01 | 200*S*I                         |                                           | 100  | 0.062724    | 5.3842408e-147
            0.01 | 200*(1 + 0.2*cos(2*pi*t))*S*I   |                                           | 100  | 0.02519364  | 4.0986429e-24
            0.9  | if(t < 15, 0, 300)*S*I          |                                           | 24   | 0.25937521  | 8.2278536e-21
            0.01 | 200*S*I                         | {every: 1, from: 1, set: {I: 0.1*I}}      | 99.5 | 0.067382718 | 1.7551346e-179
            0.01 | 200*S*I                         | {at: 40, set: {I: I + 1e-6}}              | 45   | 0.003484901 | 1.7887477e-15
            """)
    void aWaveComesBackFromBelowTheRangeOfADouble(
            double susceptible, String incidence, @Nullable String event, double end, double peak, double last) {
        String events = event == null ? "" : "  events: [" + event + "]\n";
        Swept swept = Swept.of(measles(susceptible, incidence, events + "time: " + end));
        assertClose(swept, "peak_infected", peak);
        assertClose(swept, "final_I", last);
    }

    @Test
    void aWaveComesBackWithADelayOrInASignedCompartment() {
        assertClose(Swept.of(measles(0.01, "200*S*I(t - 0.002)", "time: 85")), "peak_infected", 0.057991185);
        String signed = measles(0.01, "200*S*I", "time: 100").replace("I: 1e-4", "I: {value: 1e-4, signed: true}");
        assertClose(Swept.of(signed), "peak_infected", 0.062724);
    }

    @Test
    void aStrainComesBackWhileAnotherIsEndemic() {
        Job job = Jobs.parse("""
                model:
                  compartments: {S: 0.9, I: 0.01, J: 0.01}
                  infected: [I, J]
                  equations: {S: "0.5*(1 - S) - 3*S*I - if(t < 1500, 1, 8)*S*J", I: 3*S*I - I, J: "if(t < 1500, 1, 8)*S*J - J"}
                time: 2200
                """, "test.yaml", Path.of("."), List.of());
        assertClose(Swept.of(job), "final_I", 6.3750054e-28);
        PointResult simulated = PointEvaluator.simulate(job.model(), Experiment.Sampling.every(2200, 2200, List.of()));
        assertThat(simulated.trajectory().get(1).state()[1]).isCloseTo(6.3750054e-28, withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"90*S*I | ''", "200*S*I | '  events: [{at: 20, set: {I: 0}}]'"})
    void aDiseaseThatCannotComeBackEndsAtZeroWithoutARemark(String incidence, String events) {
        Swept swept = Swept.of(measles(0.01, incidence, events + "\ntime: 100"));
        assertThat(swept.number(1, "final_I")).isZero();
        assertClose(swept, "final_S", 1 - 0.99 * Math.exp(-2));
        assertThat(swept.text(1, "note")).isEmpty();
    }

    /** An inflow that is never quite 0 keeps the trace from being scaled. */
    @Test
    void aTraceThatCannotBeFollowedLeavesNoNumberAfterIt() {
        Swept swept = Swept.of(measles(0.01, "200*S*I + 1e-300*S", "trajectories: {every: 5}\ntime: 100"));
        Rows trajectory = swept.tables().get(1);
        assertThat(trajectory.number(1, Swept.index(trajectory, "S")))
                .isCloseTo(1 - 0.99 * Math.exp(-0.1), withinPercentage(0.01));
        assertThat(trajectory.number(2, Swept.index(trajectory, "S"))).isNaN();
        assertThat(Stream.of("final_S", "peak_infected", "total_infections", "outcome")
                        .map(column -> swept.text(1, column)))
                .containsOnly("");
        assertThat(swept.text(1, "note")).contains("1e-280");
    }

    static void assertClose(Swept swept, String column, double expected) {
        assertThat(swept.number(1, column)).as(column).isCloseTo(expected, withinPercentage(0.01));
    }
}
