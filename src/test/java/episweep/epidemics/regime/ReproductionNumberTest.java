package episweep.epidemics.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import episweep.input.text.InputException;
import episweep.sweep.Swept;
import org.junit.jupiter.api.Test;

/** R0 and the disease-free equilibrium of awkward models, against closed forms. */
class ReproductionNumberTest {
    private static Swept sweep(String model) {
        return Swept.of("time: 0\nmodel:\n" + model.indent(2));
    }

    private static void assertR0(Swept swept, double expected) {
        assertThat(swept.number(1, "r0")).as(swept.text(1, "note")).isCloseTo(expected, within(1e-12 * expected));
    }

    @Test
    void aReservoirsContentIsDroppedAndSheddingIsNoTransfer() {
        Swept cholera = sweep("""
                compartments: {S: 990, I: 10, W: 5000, R: 0}
                infected: [I, W]
                parameters: {bi: 0.0001, bw: 0.00002, gamma: 0.25, xi: 10, decay: 0.5}
                equations:
                  S: -bi*S*I - bw*S*W
                  I: bi*S*I + bw*S*W - gamma*I
                  W: xi*I - decay*W
                  R: gamma*I
                """);
        assertThat(cholera.number(1, "dfe_S")).isEqualTo(1000);
        assertR0(cholera, 1000 * (0.0001 + 0.00002 * 10 / 0.5) / 0.25);
        assertThat(cholera.text(1, "regime")).isEqualTo("outbreak");
    }

    @Test
    void verticalTransmissionCountsWhereTheModelSaysSo() {
        assertR0(sweep("""
                compartments: {S: 0.9, I: 0.1, R: 0}
                infected: [I]
                parameters: {beta: 0.3, gamma: 0.1, mu: 0.02, q: 0.4}
                new_infections: {I: beta*S*I + q*mu*I}
                equations:
                  S: mu - q*mu*I - beta*S*I - mu*S
                  I: beta*S*I + q*mu*I - (gamma + mu)*I
                  R: gamma*I - mu*R
                """), (0.3 + 0.4 * 0.02) / 0.12);
    }

    @Test
    void implicitSusceptiblesGiveTheR0ThatStatedInfectionsDo() {
        String model = """
                compartments: {x: 0.1, y: 0.1}
                infected: [x, y]
                parameters: {a: 0.3, b: 0.5, m: 2, r: 0.05, g: 0.1}
                equations:
                  x: m*a*b*y*(1 - x) - r*x
                  y: a*x*(1 - y) - g*y
                """;
        Swept ross = sweep(model + "new_infections: {x: m*a*b*y*(1 - x), y: a*x*(1 - y)}");
        double squared = 2 * 0.3 * 0.5 * 0.3 / (0.05 * 0.1);
        assertR0(sweep(model), Math.sqrt(squared));
        assertR0(ross, Math.sqrt(squared));
        assertThat(ross.number(1, "endemic_x")).isCloseTo((squared - 1) / (squared + 0.3 / 0.1), within(1e-12));
        assertThat(ross.text(1, "regime")).isEqualTo("endemic");
    }

    @Test
    void anUnlistedCompartmentThatRelapsesIsNamed() {
        assertThatThrownBy(() -> sweep("""
                compartments: {S: 0.99, I: 0.01, L: 0}
                infected: [I]
                parameters: {beta: 0.3, gamma: 0.2, k: 0.05, mu: 0.01}
                flows: [-> S: mu, S -> I: beta*S*I, I -> L: gamma*I, L -> I: k*L,
                        S ->: mu*S, I ->: mu*I, L ->: mu*L]
                """)).isInstanceOf(InputException.class).hasMessageContaining("\"L\"");
    }

    @Test
    void aLogisticPopulationSettlesAtItsCapacityAndNotAtZero() {
        Swept swept = sweep("""
                compartments: {S: 3, I: 1}
                infected: [I]
                parameters: {r: 0.1, K: 1e6, beta: 1e-6, d: 0.25}
                equations:
                  S: r*S*(1 - (S + I)/K) - beta*S*I
                  I: beta*S*I - d*I
                """);
        assertThat(swept.number(1, "dfe_S")).isCloseTo(1e6, within(1e-6));
        assertR0(swept, 4);
        assertThat(swept.number(1, "endemic_I")).isCloseTo(0.1 * 0.75 / (1e-6 + 1e-7), within(1e-6));
    }

    @Test
    void theR0OfAGrowingPopulationCountsPeopleAndNotShares() {
        String model = """
                compartments: {S: 990, I: 10, R: 0}
                infected: [I]
                parameters: {b: 0.03, mu: 0.01, beta: 0.5, gamma: 0.2}
                define: {N: S + I + R}
                equations:
                  S: b*N - beta*S*I/N - mu*S
                  I: beta*S*I/N - (gamma + mu)*I
                  R: gamma*I - mu*R
                """;
        Swept swept = sweep(model);
        assertR0(swept, 0.5 / 0.21);
        assertThat(swept.text(1, "regime")).isEqualTo("endemic");
        assertThat(swept.number(1, "endemic_S")).isCloseTo(1000 * 0.23 / 0.5, within(1e-9));
        assertThat(swept.text(1, "note")).contains("grows", "shares");
        assertThat(swept.number(1, "r_initial")).isCloseTo(0.5 / 0.21, within(1e-12));
        assertR0(sweep(model + "disease_free: {S: 1000}"), 0.5 / 0.21);
    }

    @Test
    void importedCasesLeaveNoDiseaseFreeStateButAnEndemicOne() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 1, I: 0}
                  infected: [I]
                  parameters: {beta: 0.1, gamma: 0.2, eps: 0.001}
                  flows: [S -> I: (beta*I + eps)*S, I -> S: gamma*I]
                sweep: {eps: [0.001, 1e-12, 0]}
                time: 0
                """);
        assertThat(swept.texts("regime")).containsExactly("endemic", "endemic", "disease_free");
        assertThat(swept.texts("r0")).containsExactly("", "", "0.5");
        double b = 0.101;
        assertThat(swept.number(1, "endemic_I")).isCloseTo((Math.sqrt(b * b + 4e-4) - b) / 0.2, within(1e-14));
        assertThat(swept.number(2, "endemic_I")).isCloseTo(1e-11, within(1e-19));
    }

    @Test
    void incidenceThatVanishesOnlyAsAWholeIsKeptWhole() {
        assertR0(sweep("""
                compartments: {S: 0.9, I: 0.1}
                infected: [I]
                parameters: {c: 2, b: 0.3, gamma: 0.2}
                equations:
                  S: gamma*I - c*S*(1 - exp(-b*I))
                  I: c*S*(1 - exp(-b*I)) - gamma*I
                """), 3);
    }

    @Test
    void aGuardedIncidenceAndATotalWrittenTwoWaysAreRecognised() {
        Swept swept = sweep("""
                compartments: {S: 90, I: 10, R: 0}
                infected: [I]
                parameters: {beta: 0.6, gamma: 0.2, omega: 0.01}
                equations:
                  S: omega*R - if(S + I + R > 0, beta*S*I/(S + I + R), 0)
                  I: if(S + I + R > 0, beta*I*S/(R + I + S), 0) - gamma*I
                  R: gamma*I - omega*R
                """);
        assertR0(swept, 3);
        assertThat(swept.number(1, "endemic_S")).isCloseTo(100 / 3.0, within(1e-9));
        assertThat(swept.text(1, "regime")).isEqualTo("endemic");
    }

    @Test
    void closedHostsKeepTheirStartWhileTheirVectorsSettle() {
        Swept swept = sweep("""
                compartments: {S: 999, I: 1, R: 0, X: 100, Y: 0}
                infected: [I, Y]
                parameters: {a: 0.0003, gamma: 0.1, nu: 0.001, births: 500, m: 0.1}
                flows: [S -> I: a*S*Y, I -> R: gamma*I, S -> R: nu*S,
                        -> X: births, X -> Y: a*X*I, X ->: m*X, Y ->: m*Y]
                """);
        assertR0(swept, Math.sqrt(0.0003 * 1000 / 0.1 * 0.0003 * 5000 / 0.1));
        assertThat(swept.text(1, "regime")).isEqualTo("outbreak");
    }

    @Test
    void twoHundredCompartmentsInAChainGiveTheClosedForm() {
        StringBuilder compartments = new StringBuilder("S: 0.99, R: 0, I1: 0.01");
        StringBuilder infected = new StringBuilder("I1");
        StringBuilder flows = new StringBuilder("S -> I1: beta*S*sick, I198 -> R: k*I198, R -> S: w*R");
        for (int i = 2; i <= 198; i++) {
            compartments.append(", I").append(i).append(": 0");
            infected.append(", I").append(i);
            flows.append(", I%1$s -> I%2$s: k*I%1$s".formatted(i - 1, i));
        }
        Swept swept =
                sweep("""
                compartments: {%s}
                infected: [%s]
                parameters: {beta: 0.3, k: 19.8, w: 0.05}
                define: {sick: %s}
                flows: [%s]
                """.formatted(compartments, infected, infected.toString().replace(",", " +"), flows));
        assertR0(swept, 3);
        assertThat(swept.text(1, "regime")).isEqualTo("endemic");
        assertThat(swept.number(1, "endemic_R")).isCloseTo(2 / 3.0 * 20 / 30, within(1e-10));
    }
}
