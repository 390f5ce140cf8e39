package episweep.epidemics.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.sweep.Swept;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The number and place of endemic equilibria, against closed forms. */
class EndemicEquilibriaTest {
    @Test
    void aLeakyVaccineHasTheRootsOfItsQuadraticAtEveryBeta() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.5, V: 0, I: 0.5}
                  infected: [I]
                  parameters: {beta: 5, mu: 0.01, c: 1, theta: 0.02, phi: 0.5, sigma: 0.1}
                  flows: [-> S: mu, S -> V: phi*S, V -> S: theta*V, S -> I: beta*S*I, V -> I: sigma*beta*V*I,
                          I -> S: c*I, S ->: mu*S, V ->: mu*V, I ->: mu*I]
                sweep: {beta: {from: 3, to: 9, points: 601}}
                time: 0
                """);
        for (int run = 1; run <= swept.size(); run++) {
            // Kribs-Zaleta and Velasco-Hernández (2000): a·I² + b·I + c = 0.
            double beta = swept.number(run, "beta");
            double a = -0.1 * beta;
            double b = 0.1 * (beta - 1.01) - (0.03 + 0.1 * 0.5);
            double c = (0.03 + 0.1 * 0.5) - 1.01 * 0.53 / beta;
            double root = Math.sqrt(b * b - 4 * a * c);
            double larger = (-b - root) / (2 * a);
            int count = (larger > 0 ? 1 : 0) + ((-b + root) / (2 * a) > 0 ? 1 : 0);
            assertThat(swept.number(run, "endemic_count")).as("beta %s", beta).isEqualTo(count);
            assertThat(swept.text(run, "regime"))
                    .isEqualTo(count == 0 ? "disease_free" : count == 1 ? "endemic" : "bistable");
            if (count > 0) {
                assertThat(swept.number(run, "endemic_I")).isCloseTo(larger, within(1e-11));
            }
        }
    }

    @Test
    void twoEquilibriaThatNeverMeetTheDiseaseFreeOneAreFoundUpToTheirFold() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.5, I: 0.5}
                  infected: [I]
                  parameters: {beta: 5}
                  flows: [S -> I: beta*S*I^2, I -> S: I]
                sweep: {beta: [3.9999999, 4.0000001, 5, 1e9]}
                time: 0
                """);
        assertThat(swept.texts("regime")).containsExactly("disease_free", "bistable", "bistable", "bistable");
        assertThat(swept.texts("r0")).containsOnly("0.0");
        assertThat(swept.number(3, "endemic_I")).isCloseTo((1 + Math.sqrt(0.2)) / 2, within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(strings = {"beta*S*I/N", "beta*S*I/N/(1 + I^2/N^2)"})
    void theThresholdIsSharpInSharesAndInBillions(String incidence) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.99*N, I: 0.01*N, R: 0}
                  infected: [I]
                  parameters: {N: 1, basic: 2, mu: 0.0001, gamma: 0.2, beta: basic*(gamma + mu)}
                  flows: [-> S: mu*N, S -> I: %s, I -> R: gamma*I, S ->: mu*S, I ->: mu*I, R ->: mu*R]
                sweep: {N: [1, 8e9], basic: [0.999999999, 1, 1.000000001, 1.000001]}
                time: 0
                """.formatted(incidence));
        for (int first : new int[] {0, 4}) {
            assertThat(swept.texts("regime").subList(first, first + 4))
                    .containsExactly("disease_free", "threshold", "endemic", "endemic");
            double expected = swept.number(first + 1, "N") * 0.0001 / 0.2001 * (1 - 1 / 1.000001);
            assertThat(swept.number(first + 4, "endemic_I")).isCloseTo(expected, withinPercentage(1e-4));
        }
    }

    @Test
    void ofTwoStrainsTheFitterExcludesTheOtherUnlessItIsSuperinfected() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.98, A: 0.01, B: 0.01}
                  infected: [A, B]
                  parameters: {a: 4, b: 2, k: 0}
                  flows: [S -> A: a*S*A, S -> B: b*S*B, A -> B: k*A*B, A -> S: A, B -> S: B]
                sweep: {k: [0, 1], b: [0.5, 2]}
                time: 0
                """);
        assertThat(swept.texts("endemic_count")).containsExactly("1.0", "2.0", "1.0", "3.0");
        assertThat(swept.texts("regime")).containsOnly("endemic");
        assertThat(swept.number(2, "endemic_A")).isCloseTo(0.75, within(1e-12));
        // 4S = 1 + B and 2S + A = 1, in a total of 1.
        assertThat(swept.number(4, "endemic_S")).isCloseTo(1 / 3.0, within(1e-12));
        assertThat(swept.number(4, "endemic_B")).isCloseTo(1 / 3.0, within(1e-12));
    }

    @Test
    void independentInfectionsCoexistInTheCoinfected() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.98, A: 0.01, B: 0.01, C: 0}
                  infected: [A, B, C]
                  parameters: {a: 4, b: 2}
                  flows: [S -> A: a*S*(A + C), S -> B: b*S*(B + C), A -> C: b*A*(B + C), B -> C: a*B*(A + C),
                          A -> S: A, B -> S: B, C -> A: C, C -> B: C]
                time: 0
                """);
        assertThat(swept.text(1, "regime")).as(swept.text(1, "note")).isEqualTo("endemic");
        assertThat(swept.number(1, "endemic_count")).isEqualTo(3);
        assertThat(swept.number(1, "endemic_C")).isCloseTo(0.75 * 0.5, within(1e-12));
    }

    @Test
    void deathsThatNoBirthsReplaceLeaveNoEndemicEquilibrium() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 999, I: 1, R: 0, D: 0}
                  infected: [I]
                  parameters: {beta: 0.5, gamma: 0.1, omega: 0.01, d: 0.001}
                  flows: [S -> I: beta*S*I/(S + I + R), I -> R: gamma*I, R -> S: omega*R, I -> D: d*I]
                sweep: {d: [0.001, 0]}
                time: 0
                """);
        assertThat(swept.texts("regime")).containsExactly("host_extinction", "endemic");
        assertThat(swept.number(2, "endemic_S")).isCloseTo(200, within(1e-9));
    }

    @Test
    void birthsThatBalanceDeathsConserveTheTotal() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 700, E: 0, I: 100, R: 0}
                  infected: [E, I]
                  parameters: {beta: 0.5, sigma: 0.2, gamma: 0.1, mu: 0.001}
                  define: {N: S + E + I + R}
                  equations:
                    S: mu*N - beta*S*I/N - mu*S
                    E: beta*S*I/N - (sigma + mu)*E
                    I: sigma*E - (gamma + mu)*I
                    R: gamma*I - mu*R
                time: 0
                """);
        assertThat(swept.text(1, "regime")).isEqualTo("endemic");
        assertThat(swept.number(1, "endemic_S")).isCloseTo(800 * 0.201 * 0.101 / 0.1, within(1e-9));
        assertThat(swept.number(1, "dfe_S")).isCloseTo(800, within(1e-9));
    }

    @Test
    void aPopulationThatShrinksAsInfectionRisesIsFollowedRoundItsFold() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 900, I: 100}
                  infected: [I]
                  parameters: {b: 0.3, mu: 0.1, K: 1000, beta: 1, alpha: 0.2}
                  define: {N: S + I, death: mu + (b - mu)*N/K}
                  flows: [-> S: b*N, S -> I: beta*S*I/N, S ->: death*S, I ->: (death + alpha)*I]
                sweep: {alpha: [0.2, 0.35], beta: [2]}
                time: 0
                """);
        // The prevalence is 1 − b/(β − α), and the population K·(1 − α·prevalence/(b − μ)) while that is positive.
        double prevalence = 1 - 0.3 / 1.8;
        assertThat(swept.number(1, "endemic_I")).isCloseTo(1000 * (1 - prevalence) * prevalence, within(1e-8));
        assertThat(swept.texts("endemic_count")).containsExactly("1.0", "0.0");
    }

    @Test
    void withoutRecoveryEveryoneEndsInfectedAndR0HasNoValue() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 99, I: 1}
                  infected: [I]
                  parameters: {beta: 0.01}
                  flows: [S -> I: beta*S*I]
                time: 50
                """);
        assertThat(swept.text(1, "r0")).isEmpty();
        assertThat(swept.text(1, "regime")).as(swept.text(1, "note")).isEqualTo("endemic");
        assertThat(swept.text(1, "outcome")).isEqualTo("endemic");
        assertThat(swept.number(1, "endemic_I")).isCloseTo(100, within(1e-9));
    }

    @Test
    void reinfectionKeepsAClosedPopulationEndemicAboveItsOwnThreshold() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.99, I: 0.01, R: 0}
                  infected: [I]
                  parameters: {beta: 2}
                  flows: [S -> I: beta*S*I, I -> R: I, R -> I: 0.25*beta*R*I]
                sweep: {beta: [0.5, 2, 8]}
                time: 200
                """);
        assertThat(swept.texts("regime")).containsExactly("disease_free", "outbreak", "endemic");
        assertThat(swept.texts("outcome")).containsExactly("disease_free", "disease_free", "endemic");
        assertThat(swept.number(3, "endemic_I")).isCloseTo(0.5, within(1e-12));
    }

    @Test
    void aKinkInTreatmentHidesNoEquilibrium() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.5, I: 0.5}
                  infected: [I]
                  parameters: {beta: 2}
                  flows:
                    - S -> I: beta*S*I
                    - I -> S: I + 3*min(I, 0.3)
                sweep: {beta: {from: 5, to: 6, step: 0.01}}
                time: 0
                """);
        for (int run = 1; run <= swept.size(); run++) {
            // Below the capacity I = 1 − 4/β; above it β·I·(1 − I) = I + 0.9.
            double beta = swept.number(run, "beta");
            double root = Math.sqrt((beta - 1) * (beta - 1) - 3.6 * beta);
            int count = (1 - 4 / beta < 0.3 ? 1 : 0)
                    + (beta - 1 + root > 0.6 * beta ? 1 : 0)
                    + (beta - 1 - root > 0.6 * beta ? 1 : 0);
            assertThat(swept.number(run, "endemic_count")).as("beta %s", beta).isEqualTo(count);
        }
    }

    @Test
    void twoBistablePatchesCombineTheirEquilibria() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.5, I: 0.5, T: 0.5, J: 0.5}
                  infected: [I, J]
                  parameters: {a: 6, m: 0.001}
                  flows: [S -> I: a*S*I^2, T -> J: 6*T*J^2, I -> S: I, J -> T: J, I -> J: m*I, J -> I: m*J, S -> T: m*S, T -> S: m*T]
                sweep: {a: [6]}
                time: 0
                """);
        assertThat(swept.texts("endemic_count")).containsOnly("8.0");
    }

    @Test
    void forcingOfAmplitudeZeroIsNoneUnlessItIsSwept() {
        String job = """
                model:
                  compartments: {S: 0.9, I: 0.1}
                  infected: [I]
                  parameters: {swing: 0}
                  flows: [S -> I: 2*(1 + swing*cos(t))*S*I, I -> S: I]
                time: 30
                """;
        assertThat(Swept.of(job).texts("outcome")).containsExactly("endemic");
        assertThat(Swept.of(job + "sweep: {swing: [0, 0.1]}").texts("regime")).containsOnly("time_varying");
    }

    @Test
    void equallyFitStrainsAreNotCounted() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 0.98, A: 0.01, B: 0.01}
                  infected: [A, B]
                  parameters: {a: 2}
                  flows: [S -> A: a*S*A, S -> B: a*S*B, A -> S: A, B -> S: B]
                time: 0
                """);
        assertThat(swept.text(1, "regime")).isEqualTo("unknown");
        assertThat(swept.text(1, "note")).contains("not isolated");
        assertThat(swept.text(1, "endemic_count")).isEmpty();
    }
}
