package episweep.epidemics.longrun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.sweep.Swept;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With one infected compartment, the periodic R0 is the mean of β·S over the mean of the exit rate. */
class LongRunVerdictTest {
    private static Swept sirs(String transmission, String events) {
        return Swept.of("""
                model:
                  compartments: {S: 0.99, I: 0.01, R: 0}
                  infected: [I]
                  parameters: {b: 0.6, u: 0}
                  flows:
                    - S -> I: (%s)*S*I
                    - I -> R: 0.2*I
                    - R -> S: 0.05*R
                  events: [%s]
                time: 100
                """.formatted(transmission, events));
    }

    private static void assertR0(Swept swept, double r0) {
        assertThat(swept.number(1, "long_run_r0")).as(swept.text(1, "note")).isCloseTo(r0, withinPercentage(1e-4));
    }

    /** The births make up for a year's deaths where 1.5·exp(−0.02·S) = exp(0.3) − 1, and R0 is that of the mean of S. */
    @Test
    void nonlinearPulsesOfBirthsSettleFromASmallPopulation() {
        double births = 50 * Math.log(1.5 / Math.expm1(0.3)) * Math.expm1(0.3);
        assertR0(Swept.of("""
                model:
                  compartments: {S: 5, I: 2}
                  infected: [I]
                  equations: {S: -0.02*S*I - 0.3*S, I: 0.02*S*I - 0.8*I}
                  events: [{every: 1, from: 1, set: {S: S + 1.5*(S + I)*exp(-0.02*(S + I))}}]
                time: 0
                """), 0.02 * (births / 0.3) / 0.8);
    }

    /** The infected grow at the rate b − 1.5, and the population at 0.1. */
    @ParameterizedTest
    @ValueSource(strings = {"0.6*(1 + 0.1*cos(t))", "0.6"})
    void infectedWhoGrowMoreSlowlyThanTheirPopulationGetNoRegime(String births) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 990, I: 10}
                  infected: [I]
                  parameters: {b: 1}
                  flows:
                    - -> S: %s*(S + I)
                    - S -> I: b*(1 + 0.1*cos(t))*S*I/(S + I)
                    - I -> S: I
                    - S ->: 0.5*S
                    - I ->: 0.5*I
                sweep: {b: [1.4, 1.55, 1.7]}
                time: 0
                """.formatted(births));
        assertThat(swept.texts("long_run_regime")).containsExactly("disease_free", "", "endemic");
        assertThat(swept.text(2, "note")).contains("the population grows faster");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            if(t < 5000, b, 0.1)                                  | | 0.5
            0.1 + b*exp(-0.001*t)                                 | | 0.5
            b*t/(50 + t)                                          | | 3
            b*(1 - 0.5/(1 + exp(30 - t)))                         | | 1.5
            max(0.3, b - 0.01*t)                                  | | 1.5
            b*(1 + exp(-t/9)*cos(t))                              | | 3
            b*(1 + 0.9*sin(2*pi*t/365))                           | | 3
            b*cos(t)^2                                            | | 1.5
            if(mod(t, 7) < 5, b, 0)*(1 + 0.3*cos(2*pi*t/365))     | | 2.142857142857143
            b*(1 + if(t > 40, 0.5*cos(t) - 0.4, 0))               | | 1.8
            b*(1 - u) | {at: 300, set: {u: 0.75}}                   | 0.75
            b*(1 - u) | {when: t > 20, set: {u: 0.5}}               | 1.5
            b*(1 - u) | {every: 10, set: {u: 1 - u}}                | 1.5
            b*(1 - u) | {every: 7, set: {u: 0}}, {every: 7, from: 3.5, set: {u: 0.8}} | 1.8
            b*(1 + u) | {every: 7, until: 700, set: {u: u + 0.01}}  | 6.03
            b*(1 + u) | {at: [5, 500], set: {u: u + 0.5}}           | 6
            b         | {at: 10, set: {R: R + 1}}                   | 6
            """)
    void r0IsThatOfTheRatesInTheEnd(String transmission, String events, double r0) {
        Swept swept = sirs(transmission, events == null ? "" : events);
        assertR0(swept, r0);
        assertThat(swept.text(1, "long_run_regime")).isEqualTo(r0 > 1 ? "endemic" : "disease_free");
        assertThat(swept.text(1, "regime")).isEqualTo("time_varying");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            b*(1 + 0.001*t)                   | | trend without end
            b*(2 + cos(t) + cos(sqrt(2)*t))   | | no common multiple
            b*(1 + cos(t^2))                  | | neither settles nor repeats
            b*(1 - u) | {when: I > 0.1, set: {u: 0.9}}, {when: I < 0.01, set: {u: 0}} | may fire again
            b*(1 + u) | {every: 5, set: {u: u + 0.01}} | trend without end
            b         | {every: 5, set: {I: I + 0.001}} | imported
            """)
    void aModelWithoutALongRunSaysWhy(String transmission, String events, String reason) {
        Swept swept = sirs(transmission, events == null ? "" : events);
        assertThat(swept.text(1, "long_run_r0") + swept.text(1, "long_run_regime"))
                .isEmpty();
        assertThat(swept.text(1, "note")).contains(reason);
    }

    /** A pulse that removes half of the infected every 5 days is an exit rate of log(2)/5. */
    @Test
    void aPulseOfTreatmentCountsAsAnExit() {
        assertR0(sirs("b", "{every: 5, set: {I: I/2, R: R + I/2}}"), 0.6 / (0.2 + Math.log(2) / 5));
    }

    /** S′ = a·(1 + cos t) − m·S is a/m + a·(m·cos t + sin t)/(1 + m²) in the end. */
    @Test
    void seasonalBirthsMakeTheDiseaseFreeStateACycle() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 7, I: 0.01}
                  infected: [I]
                  flows:
                    - -> S: 0.4*(1 + cos(t))
                    - S ->: 0.5*S
                    - S -> I: 3*(1 + 0.8*sin(t))*S*I
                    - I ->: 2*I
                time: 0
                """);
        assertR0(swept, 3 * (0.8 + 0.8 * 0.4 / 1.25 / 2) / 2);
    }

    /** The search at the default tolerance is rough until its last trial. At a tight one every trial is exact. */
    @Test
    void theQuickSearchAgreesWithTheExactOne() {
        String job = """
                model:
                  compartments: {S: 1, E: 0, I: 0}
                  infected: [E, I]
                  parameters: {beta: 1, swing: 0, sigma: 1}
                  flows:
                    - S -> E: beta*(1 + swing*cos(t))*S*I
                    - E -> I: sigma*E
                    - I -> S: 2*I
                sweep: {beta: [0.01, 1.9, 2.1, 5, 60], swing: [0.001, 0.01, 0.1, 1], sigma: [0.1, 2, 50]}
                time: 0
                """;
        Swept quick = Swept.of(job);
        Swept exact = Swept.of(job + "tolerance: 1e-10");
        for (int run = 1; run <= exact.size(); run++) {
            assertThat(quick.number(run, "long_run_r0"))
                    .as("run " + run)
                    .isCloseTo(exact.number(run, "long_run_r0"), withinPercentage(1e-4));
        }
    }

    /** A delay of a whole period leaves the mean growth as it is. */
    @Test
    void aDelayedSeasonalModelHasAnR0() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.99, I: 0.01}
                  infected: [I]
                  flows:
                    - S -> I: 1.5*(1 + 0.5*cos(2*pi*t))*S*I(t - 1)
                    - I -> S: I
                time: 0
                """);
        assertR0(swept, 1.5);
    }

    /** Eight groups that mix evenly have the R0 of their mean susceptibility. */
    @Test
    void aModelWithDimensionsHasAnR0() {
        Swept swept = Swept.of("""
                model:
                  dimensions: {age: {from: 1, to: 8}}
                  compartments: {"S[age]": 0.125, "I[age]": 0}
                  infected: [I]
                  flows:
                    - S[age] -> I[age]: age*(1 + 0.5*cos(t))*S[age]*sum(I)
                    - I[age] -> S[age]: 3*I[age]
                time: 0
                """);
        assertR0(swept, 1.5);
    }

    /** Nobody loses immunity, so the susceptibles that are left are exp(−∫ rate), and that integral is 1.1. */
    @Test
    void aSeriesHoldsItsLastValueAndLeavesItsMark() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1, I: 0, V: 0}
                  infected: [I]
                  series:
                    contact: {times: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 900], values: [9, 8, 7, 6, 5, 6, 7, 8, 9, 3, 4]}
                    doses:
                      times: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 2000, 2010, 2020]
                      values: [0, 1, 2, 1, 1, 1, 1, 1, 1, 1, 0, 0, 1, 0]
                      interpolation: linear
                  flows:
                    - S -> I: contact*S*I
                    - I ->: I
                    - S -> V: 0.01*doses*S
                time: 0
                """);
        assertR0(swept, 4 * Math.exp(-1.1));
    }

    @Test
    void aClosedEpidemicEndsAsAnOutbreak() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.99, I: 0.01, R: 0}
                  infected: [I]
                  flows:
                    - S -> I: if(t < 9, 5, 2)*S*I
                    - I -> R: I
                time: 0
                outputs: {long_run_r0: {final: S}}
                """);
        assertThat(swept.text(1, "long_run_regime")).isEqualTo("outbreak");
        assertThat(swept.number(1, "model_long_run_r0")).isCloseTo(2, withinPercentage(1e-4));
    }
}
