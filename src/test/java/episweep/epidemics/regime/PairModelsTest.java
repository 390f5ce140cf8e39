package episweep.epidemics.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.sweep.Swept;
import org.junit.jupiter.api.Test;

/** Models whose compartments are links or couples, and totals that are conserved only after some algebra. */
class PairModelsTest {
    /** On a network of degree n, the pair approximation of SIS has the threshold τ·(n − 1) = γ. */
    @Test
    void theDiseaseFreeNetworkHasAllItsPeopleAndLinks() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 800, I: 200, SS: 3200, SI: 800, II: 200}
                  infected: [I, SI, II]
                  parameters: {tau: 0.24, z: 4/5}
                  equations:
                    S: I - tau*SI
                    I: tau*SI - I
                    SS: 2*SI - 2*tau*z*SS*SI/S
                    SI: II - SI + tau*(z*SS*SI/S - z*SI*SI/S - SI)
                    II: -2*II + 2*tau*(z*SI*SI/S + SI)
                sweep: {tau: [0.24, 0.26]}
                time: 0
                """);
        assertThat(swept.number(1, "dfe_S")).isCloseTo(1000, within(1e-9));
        assertThat(swept.number(1, "dfe_SS")).isCloseTo(5000, within(1e-9));
        assertThat(swept.texts("regime")).containsExactly("disease_free", "endemic");
    }

    @Test
    void theInfectionsOfANetworkAreItsPeopleAndNotItsLinks() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 800, I: 200, SS: 3200, SI: 800}
                  infected: [I, SI]
                  count: [I]
                  parameters: {tau: 0.5, g: 1, z: 0.8}
                  equations:
                    S: -tau*SI
                    I: tau*SI - g*I
                    SS: -2*tau*z*SS*SI/S
                    SI: tau*z*(SS - SI)*SI/S - tau*SI - g*SI
                time: 100
                """);
        assertThat(swept.number(1, "total_infections")).isCloseTo(800 - swept.number(1, "final_S"), within(1e-2));
    }

    @Test
    void aTotalIsConservedThoughItsTwoRatesAreWrittenDifferently() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 800, I: 200}
                  infected: [I]
                  parameters: {beta: 0.3, g: 0.1}
                  define: {N: S + I}
                  equations: {S: g*I - beta*S*I/N, I: beta*I*(1 - I/N) - g*I}
                time: 0
                """);
        assertThat(swept.number(1, "dfe_S")).isCloseTo(1000, within(1e-9));
        assertThat(swept.number(1, "endemic_I")).isCloseTo(2000.0 / 3, within(1e-9));
    }

    /** Dietz and Hadeler (1988). The share of singles is σ/(σ + ρ), with or without infection. */
    @Test
    void couplesFormAmongAFixedNumberOfPeople() {
        Swept swept = Swept.of("""
                model:
                  compartments: {X0: 300, X1: 100, P00: 200, P01: 80, P11: 20}
                  infected: [X1, P01, P11]
                  parameters: {rho: 5, sigma: 2, h: 0, g: 0.2}
                  define: {X: X0 + X1}
                  equations:
                    X0: sigma*(2*P00 + P01) - rho*X0 + g*X1
                    X1: sigma*(2*P11 + P01) - rho*X1 - g*X1
                    P00: rho*X0^2/(2*X) - sigma*P00 + g*P01
                    P01: rho*X0*X1/X - (sigma + h + g)*P01 + 2*g*P11
                    P11: rho*X1^2/(2*X) + h*P01 - (sigma + 2*g)*P11
                sweep: {h: [0.01, 10]}
                time: 0
                """);
        assertThat(swept.texts("regime")).containsExactly("disease_free", "endemic");
        assertThat(swept.number(1, "dfe_X0")).isCloseTo(2000.0 / 7, within(1e-9));
        assertThat(swept.number(2, "endemic_X0") + swept.number(2, "endemic_X1"))
                .isCloseTo(2000.0 / 7, within(1e-8));
    }

    /** Allen, Bolker, Lou and Nevai (2007): if only the infected move, the disease empties the risky patch and ends. */
    @Test
    void aDiseaseThatDrivesItsHostsToSafetyBurnsOut() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S1: 100, I1: 5, S2: 100, I2: 0}
                  infected: [I1, I2]
                  flows:
                    - S1 -> I1: 0.5*S1*I1/(S1 + I1)
                    - S2 -> I2: 0.1*S2*I2/(S2 + I2)
                    - I1 -> S1: 0.25*I1
                    - I2 -> S2: 0.3*I2
                    - I1 -> I2: 0.1*I1
                    - I2 -> I1: 0.1*I2
                time: 0
                """);
        assertThat(swept.texts("regime")).containsExactly("outbreak");
    }
}
