package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stages of a fixed length, whose rates cancel at rest and so hide what the model conserves. */
class FixedPeriodsTest {
    private static final String IMMUNITY = """
            model:
              compartments: {S: 990 - R0, I: 10, R: R0}
              infected: [I]
              parameters: {beta: 0.4, gamma: 0.2, tau: 10, R0: 10*gamma*tau}
              flows: [{'S -> I': beta*S*I/%s}, {'I -> R': gamma*I}, {'R -> S': gamma*I(t - tau)}]
            time: 3000
            """;

    private static final String LATENCY = """
            model:
              compartments: {S: 990 - E0, E: E0, I: 10, R: 0}
              infected: [E, I]
              parameters: {beta: 0.5, gamma: 0.2, tau: 4, mu: 0, omega: 0, E0: 9.9*beta*tau/(1 + beta*tau/100)}
              define:
                new: beta*S*I/%s
                old: exp(-mu*tau)*beta*S(t - tau)*I(t - tau)/%s
              %s
            time: 2000
            """;
    private static final String FLOWS = """
            flows: [{'-> S': 1000*mu}, {'S -> E': new}, {'E -> I': old}, {'I -> R': gamma*I}, {'R -> S': omega*R},
                {'S ->': mu*S}, {'E ->': mu*E}, {'I ->': mu*I}, {'R ->': mu*R}]""";
    private static final String EQUATIONS = """
            equations: {S: 1000*mu - new + omega*R - mu*S, E: new - old - mu*E,
                I: old - gamma*I - mu*I, R: gamma*I - omega*R - mu*R}""";

    private static Swept latency(boolean flows, boolean counted, String rest) {
        return Swept.of(LATENCY.formatted(
                        counted ? "(S + E + I + R)" : "1000",
                        counted ? "(S(t - tau) + E(t - tau) + I(t - tau) + R(t - tau))" : "1000",
                        flows ? FLOWS : EQUATIONS)
                + rest);
    }

    private static void assertRestsAt(Swept swept, int run, String compartment, double value) {
        assertThat(swept.text(run, "regime")).as(swept.text(run, "note")).isEqualTo("endemic");
        assertThat(swept.text(run, "outcome")).isEqualTo("endemic");
        assertThat(swept.number(run, "endemic_" + compartment)).isCloseTo(value, within(1e-7));
        assertThat(swept.number(run, "final_" + compartment)).isCloseTo(value, within(0.01));
    }

    /** At rest S = N/R0 and R = γτI. */
    @ParameterizedTest
    @ValueSource(strings = {"1000", "(S + I + R)"})
    void fixedImmunityHoldsThoseWhoRecoveredWithinIt(String population) {
        Swept swept = Swept.of(IMMUNITY.formatted(population) + "sweep: {tau: [0, 2, 10]}");
        for (int run = 1; run <= 3; run++) {
            double infected = 500 / (1 + 0.2 * swept.number(run, "tau"));
            assertThat(swept.number(run, "r0")).isCloseTo(2, within(1e-12));
            assertThat(swept.number(run, "dfe_S")).isCloseTo(1000, within(1e-9));
            assertRestsAt(swept, run, "I", infected);
            if (run > 1) {
                assertRestsAt(swept, run, "R", 500 - infected);
            }
        }
    }

    /** The history returns γτ·10 = 20 people who were never in R. */
    @ParameterizedTest
    @ValueSource(strings = {"1000", "(S + I + R)"})
    void immunityThatStartsEmptyRestsWhereTheRunEnds(String population) {
        Swept swept = Swept.of(IMMUNITY.formatted(population) + "set: {R0: 0}\nsweep: {beta: [0.4, 0.199, 0.1]}");
        assertThat(swept.number(1, "r0")).isCloseTo(2, within(1e-12));
        assertRestsAt(swept, 1, "I", 520.0 / 3);
        assertThat(swept.text(2, "regime")).isEqualTo("unknown");
        assertThat(swept.text(2, "note")).contains("the history puts 20 into \"R\", which starts with 0");
        assertThat(swept.text(3, "regime")).isEqualTo("disease_free");
    }

    /** The answer is mpmath's root of λ(λ + a) + aγ(1 − exp(−λτ)) on the imaginary axis, where a = βI/N. */
    @Test
    void fixedImmunityLosesStabilityAtItsHopfPoint() {
        Swept swept = Swept.of(IMMUNITY.formatted("1000").replace("time: 3000", "time: 0")
                + "set: {beta: 0.6, tau: 27.3040804651352}");
        assertThat(swept.number(1, "endemic_growth")).isCloseTo(0, within(1e-13));
        assertThat(swept.number(1, "endemic_frequency")).isCloseTo(0.144677630610396, within(1e-13));
    }

    @Test
    void longImmunityOscillatesAndItsTroughIsNotTheEnd() {
        Swept swept = Swept.of(IMMUNITY.formatted("1000").replace("time: 3000", "time: 190")
                + "set: {tau: 200, beta: 1.5}\nextinction: 1");
        assertThat(swept.text(1, "regime")).isEqualTo("oscillating");
        assertThat(swept.number(1, "endemic_I")).isCloseTo((1000 - 1000 / 7.5) / 41, within(1e-8));
        assertThat(swept.text(1, "outcome")).isNotEqualTo("disease_free");
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, false", "true, true", "false, true"})
    void fixedLatencyWithDeathsDiscountsR0(boolean flows, boolean counted) {
        Swept swept = latency(flows, counted, "set: {mu: 0.02}\noutputs: {cases: {integral: new}}");
        double r0 = 0.5 * Math.exp(-0.08) / 0.22;
        assertThat(swept.number(1, "r0")).isCloseTo(r0, within(1e-12));
        assertRestsAt(swept, 1, "S", 1000 / r0);
        assertThat(swept.number(1, "total_infections")).isCloseTo(swept.number(1, "cases"), within(1e-6));
    }

    /** At rest E = γτI and R = γI/ω. */
    @ParameterizedTest
    @CsvSource({"true, false", "false, false", "true, true", "false, true"})
    void fixedLatencyInAClosedPopulationHoldsTheLatestCases(boolean flows, boolean counted) {
        Swept swept = latency(flows, counted, "sweep: {beta: [0.5, 0.1], omega: [0.05, 0]}");
        assertThat(swept.texts("regime")).containsExactly("endemic", "outbreak", "disease_free", "disease_free");
        assertThat(swept.number(2, "r0")).isCloseTo(2.5, within(1e-12));
        assertRestsAt(swept, 1, "I", 600 / 5.8);
        assertRestsAt(swept, 1, "E", 0.8 * 600 / 5.8);
    }

    @Test
    void aLatentStageThatDoesNotFitItsHistoryIsUnknown() {
        Swept swept = latency(true, true, "set: {omega: 0.05, E0: 100}");
        assertThat(swept.text(1, "regime")).isEqualTo("unknown");
        assertThat(swept.text(1, "note")).contains("the history puts 17.8 into \"E\", which starts with 100");
    }

    /** A case is infectious for (1 − exp(−μτ))/μ on average. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "equations: {S: mu - new + old - mu*S, I: new - old - mu*I}",
                "flows: [{'-> S': mu}, {'S -> I': new}, {'I -> S': old}, {'S ->': mu*S}, {'I ->': mu*I}]"
            })
    void aFixedInfectiousPeriodGivesTheRightR0OrNone(String rates) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.6, I: 0.4}
                  infected: [I]
                  parameters: {beta: 0.5, tau: 4, mu: 0.05}
                  define: {new: beta*S*I, old: exp(-mu*tau)*beta*S(t - tau)*I(t - tau)}
                  %s
                sweep: {mu: [0.05, 0]}
                outputs: {cases: {integral: new}}
                time: 600
                """.formatted(rates));
        double r0 = 0.5 * (1 - Math.exp(-0.2)) / 0.05;
        assertThat(swept.number(1, "r0")).isCloseTo(r0, within(1e-12));
        assertRestsAt(swept, 1, "S", 1 / r0);
        assertThat(swept.number(1, "total_infections")).isCloseTo(swept.number(1, "cases"), within(1e-9));
        assertThat(swept.text(2, "r0")).isEmpty();
        assertThat(swept.text(2, "regime")).isEqualTo("unknown");
        assertThat(swept.text(2, "note")).contains("a fixed time");
    }

    @Test
    void flowsThatCancelOnlyAtRestAreUnknown() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.9, I: 0.1}
                  infected: [I]
                  parameters: {tau: 1}
                  equations: {S: 0.2*I - S*I, I: S*I(t - tau) - 0.2*I}
                sweep: {tau: [0, 1]}
                time: 0
                """);
        assertThat(swept.texts("regime")).containsExactly("endemic", "unknown");
        assertThat(swept.text(2, "note")).contains("depends on its whole course");
    }

    /** Those vaccinated in the last 10 days are as many as the susceptibles, who are 200 at the endemic state. */
    @Test
    void protectionOfAFixedLengthHoldsThoseVaccinatedWithinIt() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 500, V: 500, I: 0}
                  infected: [I]
                  flows: [{'S -> V': 0.1*S}, {'V -> S': 0.1*S(t - 10)}, {'S -> I': 0.001*S*I}, {'I -> S': 0.2*I}]
                time: 0
                """);
        assertThat(swept.number(1, "dfe_S")).isCloseTo(500, within(1e-9));
        assertThat(swept.number(1, "endemic_I")).isCloseTo(600, within(1e-7));
    }
}
