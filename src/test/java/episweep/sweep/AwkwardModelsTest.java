package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary models that are easy to misread or to integrate wrongly, against closed forms. */
class AwkwardModelsTest {
    @Test
    void aTinySeedGrowsInAModelWithoutInfected() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1, I: 1e-15}
                  flows: [S -> I: S*I]
                time: 35
                """);
        assertClose(swept, "final_I", 1 / (1 + 1e15 * StrictMath.exp(-35)));
    }

    @Test
    void hostsRegrowFromATrace() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1e-15, I: 0, R: 1}
                  infected: [I]
                  flows: [-> S: S*(1 - S), S -> I: S*I, I -> R: 2*I]
                time: 35
                """);
        assertClose(swept, "final_S", 1 / (1 + 1e15 * StrictMath.exp(-35)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 - exp(-I)", "log(1 + I)", "1 - (1 + I/2.5)^(-2.5)", "1 - exp(-1)^I"})
    void aForceThatCancelsSpreadsATraceAndHasItsEquilibrium(String force) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1, I: 1e-30}
                  infected: [I]
                  flows: [S -> I: "2*S*(FORCE)", I -> S: I]
                sweep: {I: [1e-30, 0.1]}
                time: 30
                """.replace("FORCE", force));
        assertClose(swept, "final_I", 1e-30 * StrictMath.exp(30));
        assertThat(swept.texts("regime")).containsOnly("endemic");
        assertThat(swept.number(2, "endemic_I")).isCloseTo(swept.number(2, "final_I"), withinPercentage(1e-2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"3*gamma*I", "0.75*I"})
    void aReservoirFilledAtAMultipleOfRecoveryIsNotReturnedToTheSusceptibles(String shedding) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.99, I: 0.01, R: 0, W: 0.1}
                  infected: [I, W]
                  parameters: {gamma: 0.25}
                  equations: {S: 0.01*R - 0.5*S*W, I: 0.5*S*W - gamma*I, R: gamma*I - 0.01*R, W: SHED - 0.1*W}
                time: 0
                """.replace("SHED", shedding));
        assertClose(swept, "dfe_S", 1);
        assertClose(swept, "r0", 15);
    }

    @Test
    void infectedThatPredatorsEatWereInfectedAllTheSame() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 50, I: 1, Y: 5}
                  infected: [I]
                  equations: {S: -0.02*S*I, I: 0.02*S*I - 0.3*I - 0.05*I*Y, Y: 0.01*I*Y - 0.1*Y}
                time: 20
                """);
        assertClose(swept, "r_initial", 1 / 0.55);
        assertClose(swept, "total_infections", 50 - swept.number(1, "final_S"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"I -> X: 0.01*I, I -> R: 0.09*I, R -> S: 0.01*R", "I -> R: 0.1*I, S -> X: S, X -> S: X"})
    void aClosedPopulationThatLeaksIntoItsOwnDenominatorHasAnOutbreak(String flows) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 990, I: 10, R: 0, X: 0}
                  infected: [I]
                  flows: [S -> I: 0.3*S*I/(S + I + R + X), FLOWS]
                time: 0
                """.replace("FLOWS", flows));
        assertThat(swept.text(1, "regime")).isEqualTo("outbreak");
    }

    /** Nowak and Bangham's model, with antibodies too: each response pins what it attacks. */
    @Test
    void immuneResponsesAddTheirOwnEquilibria() {
        Swept swept = Swept.of("""
                model:
                  compartments: {T: 1000, I: 1, V: 0, Z: 1, A: 1}
                  infected: [I, V]
                  parameters: {c: 0.05, h: 0.01}
                  equations:
                    T: 10 - 0.01*T - 5e-4*T*V
                    I: 5e-4*T*V - 0.5*I - 0.1*I*Z
                    V: 10*I - 3*V - 0.1*V*A
                    Z: c*I*Z - 0.1*Z
                    A: h*V*A - 0.1*A
                sweep: {c: [0.05, 0.02]}
                time: 0
                """);
        assertThat(swept.texts("regime")).containsOnly("endemic");
        assertThat(swept.texts("endemic_count")).containsExactly("3.0", "4.0");
        assertClose(swept, "endemic_I", 2);
        assertClose(swept, "endemic_Z", 7.5);
        assertThat(swept.number(2, "endemic_V")).isCloseTo(10, withinPercentage(1e-6));
    }

    @Test
    void theDiseaseCanStarveAPredatorOfItsHosts() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 50, I: 1, Y: 5}
                  infected: [I]
                  equations:
                    S: S*(1 - (S + I)/100) - 0.1*S*I - 0.02*S*Y
                    I: 0.1*S*I - 0.3*I - 0.05*I*Y
                    Y: 0.004*S*Y + 0.001*I*Y - 0.2*Y
                time: 0
                """);
        assertThat(swept.text(1, "regime")).isEqualTo("endemic");
        assertClose(swept, "dfe_Y", 25);
        assertClose(swept, "endemic_I", 0.97 / 0.11);
    }

    @Test
    void vaccinatingEveryNewbornIsNoClosedEpidemic() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 990, I: 10, V: 0}
                  infected: [I]
                  parameters: {p: 1, mu: 0.01}
                  equations: {S: (1 - p)*mu*1000 - mu*S - 3e-4*S*I, I: 3e-4*S*I - (0.1 + mu)*I, V: p*mu*1000 - mu*V}
                sweep: {mu: [0, 0.01]}
                time: 0
                """);
        assertThat(swept.texts("regime")).containsExactly("outbreak", "disease_free");
        assertThat(swept.number(2, "r0")).isZero();
    }

    @Test
    void aStrainThatWasNeverSeededCannotRegrow() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1, I: 0, J: 0.01}
                  infected: [I, J]
                  equations: {S: -3*S*I - 0.5*S*J, I: 3*S*I - I, J: 0.5*S*J - J}
                sweep: {I: [0, 1e-60]}
                time: 40
                """);
        assertThat(swept.texts("outcome")).containsExactly("disease_free", "transient");
    }

    /** Per head, i = 3·s and s = μ/(μ + 0.4·i) here, so 0.4·i² + μ·i = 3·μ. */
    @ParameterizedTest
    @ValueSource(strings = {"1000", "(S + I + R)"})
    void birthsThatBalanceDeathsDoNotHideReinfection(String population) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 990, I: 10, R: 0}
                  infected: [I]
                  parameters: {mu: 0.02}
                  flows: [-> S: mu*(S + I + R), S -> I: 0.4*S*I/SIZE, R -> I: 0.1*R*I/SIZE, I -> R: 0.08*I,
                    S ->: mu*S, I ->: mu*I, R ->: mu*R]
                time: 0
                """.replace("SIZE", population));
        assertThat(swept.text(1, "regime")).isEqualTo("endemic");
        assertClose(swept, "endemic_I", 1000 * (Math.sqrt(0.02 * 0.02 + 4 * 0.4 * 0.06) - 0.02) / 0.8);
    }

    @Test
    void everyCrestOfAHighPowerOfAWaveCounts() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1000, V: 0}
                  flows: [S -> V: 0.1*S*sin(pi*t/365)^2000]
                time: 1000
                """);
        // Three of Wallis's integrals.
        assertClose(swept, "final_S", 141.79517);
    }

    /** I stays at 50 until S is 1000/3, and the rest follows from the final-size relation. */
    @ParameterizedTest
    @ValueSource(strings = {"if(I > 50, 0.2, 1)", "if(50 > I, 1, 0.2)", "(1 - 0.8*(I >= 50 and S > 0))"})
    void aLockdownThatHoldsTheInfectedAtItsThresholdIsFollowed(String contact) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 990, I: 10, R: 0}
                  infected: [I]
                  flows: [S -> I: "CONTACT*0.3*S*I/1000", I -> R: 0.1*I]
                time: 1000
                """.replace("CONTACT", contact));
        assertClose(swept, "peak_infected", 50);
        assertClose(swept, "final_S", 182.45678);
    }

    @ParameterizedTest
    @ValueSource(strings = {"if(S > 0, 10, 0)", "if(0 < S, 10, 0)", "if(S <= 0, 0, 10)"})
    void dosesThatOutrunBirthsGoToEveryNewborn(String doses) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 5, V: 0}
                  flows: [-> S: 1, S -> V: "DOSES"]
                time: 400
                """.replace("DOSES", doses));
        assertClose(swept, "final_V", 405);
    }

    @Test
    void aCampaignStopsWhereItsConditionDoes() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 990, I: 10, R: 0, V: 0}
                  infected: [I]
                  flows: [S -> I: 0.3*S*I/1000, I -> R: 0.1*I, S -> V: "if(V < 300, 10, 0)"]
                time: 300
                """);
        assertThat(swept.number(1, "final_V")).isCloseTo(300, withinPercentage(3e-4));
    }

    private static void assertClose(Swept swept, String column, double expected) {
        assertThat(swept.number(1, column)).as(column).isCloseTo(expected, withinPercentage(1e-2));
    }
}
