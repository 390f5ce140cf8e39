package episweep.sweep;

import static episweep.sweep.LongRunsTest.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plateaus, rates that end, and integrals of conditions, against SciPy's DOP853 at a tolerance of 1e-12. */
class ThresholdsTest {
    private static Swept epidemic(String contact, String recoveredTo, String rest) {
        return Swept.of("""
                model:
                  compartments: {S: 990, I: 10, R: 0}
                  infected: [I]
                  flows: [S -> I: "%s*S*I/1000", I -> %s: 0.1*I]
                %s
                """.formatted(contact, recoveredTo, rest));
    }

    private static Swept campaign(String flows, String outputs) {
        return Swept.of("""
                model:
                  compartments: {S: 99990, I: 10, R: 0, V: 0}
                  infected: [I]
                  define: {U: S + R}
                  flows: [S -> I: 0.5*S*I/100000, I -> R: 0.2*I, %s]
                outputs: {%s}
                time: 365
                """.formatted(flows, outputs));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.3", "(0.2 - 0.1*tanh((t - 800)/10))"})
    void aPlateauHasAHeightButNoTime(String contact) {
        Swept swept = epidemic(contact, "S", "time: 1000");
        assertClose(swept, "peak_infected", 2000 / 3.0);
        assertThat(swept.text(1, "peak_time")).isEmpty();
        assertThat(swept.text(1, "note")).contains("peak_time is empty because the peak is a plateau");
    }

    @Test
    void aRunThatIsStillRisingPeaksAtItsEnd() {
        assertThat(epidemic("0.3", "S", "time: 60").number(1, "peak_time")).isEqualTo(60);
    }

    @Test
    void aPlateauThatIsReachedAtAnAngleHasTheTimeOfItsArrival() {
        assertClose(
                epidemic("0.3", "R", "outputs: {full: {peak_time: 'min(I, 100)'}}\ntime: 1000"), "full", 12.59831318);
        assertClose(epidemic("if(I > 50, 0.06, 0.3)", "R", "time: 1000"), "peak_time", 8.46743273);
    }

    @Test
    void wavesThatGrowTowardsACycleHaveNoHighest() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.3, I: 0.5}
                  infected: [I]
                  equations: {S: S*(1 - S/1.2) - S*I/(0.3 + S), I: S*I/(0.3 + S) - 0.5*I}
                time: 3000
                """);
        assertClose(swept, "final_I", 0.33438947);
        assertClose(swept, "peak_infected", 0.81120864);
        assertThat(swept.text(1, "peak_time")).isEmpty();
    }

    /** The infected peak at 23,352.4, so the second level is passed for less than one step. */
    @ParameterizedTest
    @CsvSource({"2000, 36.87867041, 351898.2183, 3251.715916", "23340, 0.42608797, 3.5137958, 1.1769803"})
    void integralsOfConditionsAndKinksAreExactToTheTolerance(int beds, double days, double excess, double root) {
        String outputs =
                "days: {integral: I > B}, excess: {integral: 'max(0, I - B)'}, root: {integral: 'if(I > B, sqrt(I - B), 0)'}";
        Swept swept = campaign("S -> V: 0", outputs.replace("B", String.valueOf(beds)));
        // An error of 1e-6 in I is 0.2% of the 12.4 by which it passes the second level.
        Percentage allowed = withinPercentage(beds == 2000 ? 1e-3 : 0.3);
        assertThat(swept.number(1, "days")).isCloseTo(days, allowed);
        assertThat(swept.number(1, "excess")).isCloseTo(excess, allowed);
        assertThat(swept.number(1, "root")).isCloseTo(root, allowed);
    }

    /** Against the same integral at a tolerance of 1e-12. Whether a step's estimate sees the infinite slope is down to luck. */
    @Test
    void theIntegralOfARootIsAccurateWhereverTheStepsMeetItsZero() {
        String job = """
                model:
                  compartments: {S: 99990, I: 10, R: 0}
                  infected: [I]
                  parameters: {beds: 1}
                  flows: [S -> I: 0.5*S*I/100000, I -> R: 0.2*I]
                outputs: {root: {integral: 'sqrt(max(0, I - beds))'}}
                sweep: {beds: {from: 500, to: 15000, points: 100}}
                time: 365
                """;
        Swept usual = Swept.of(job);
        Swept tight = Swept.of(job + "tolerance: 1e-12");
        for (int run = 1; run <= 100; run++) {
            assertThat(usual.number(run, "root")).isCloseTo(tight.number(run, "root"), withinPercentage(5e-3));
        }
    }

    @Test
    void theIntegralOfAKinkThatOnlyRoundingCrossesIsZero() {
        assertThat(campaign("S -> V: 0", "leak: {integral: abs(S + I + R - 100000)}")
                        .number(1, "leak"))
                .isCloseTo(0, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            if(U == 0, 0, 500*S/U) | if(U != 0, 500*R/U, 0)       | 67400.9368 | 100000
            if(U > 1, 500*S/U, 0)  | if(U > 1, 500*R/U, 0)        | 67400.9368 | 99999
            500*S/(U + 1e-12)      | 500*R/(U + 1e-12)            | 67400.9368 | 100000
            if(S > 0, 500, 0)      | if(S <= 0 and R > 0, 500, 0) | 63390.2446 | 100000
            """)
    void dosesEndWhenNobodyIsLeftToTakeThem(
            String susceptible, String recovered, double infections, double vaccinated) {
        Swept swept = campaign("S -> V: '" + susceptible + "', R -> V: '" + recovered + "'", "");
        assertThat(swept.number(1, "total_infections")).isCloseTo(infections, withinPercentage(1e-3));
        assertThat(swept.number(1, "final_V")).isCloseTo(vaccinated, within(0.01));
    }
}
