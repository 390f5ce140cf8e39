package episweep.epidemics.control;

import static episweep.epidemics.control.ClosedFormTest.solved;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.control.Optimum.Verdict;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Epidemics on which a plain forward–backward sweep oscillates. The costs are from SciPy's L-BFGS-B over 500 to 2,000
 * constant pieces of each control.
 */
class EpidemicsTest {
    private static final String SIR = """
            compartments: {S: 0.999, I: 0.001, R: 0}
            infected: [I]
            parameters: {u: 0}
            equations: {S: -0.4*(1 - u)*S*I, I: 0.4*(1 - u)*S*I - 0.1*I, R: 0.1*I}
            """;
    private static final String SQUARES = "(theta1^2 + theta2^2 + theta3^2)";

    @Test
    void aLongHorizon() {
        solved(new Example(SIR, 1500).control("u", 0, 0.9).minimize("I + 0.1*u^2"), 9.70592, 1e-5);
    }

    @Test
    void cheapControls() {
        solved(Example.seihr(100).minimize("I + H + 0.5e-4*" + SQUARES), 0.0436445, 1e-5);
    }

    @Test
    void aCostLinearInTheControls() {
        solved(Example.seihr(100).minimize("I + H + 0.05*(theta1 + theta2 + theta3)"), 1.1771586, 1e-5);
    }

    @Test
    void theBetterOfTwoLocalOptima() {
        // Letting the epidemic pass, the optimum next to u = 0, costs 8.55892.
        solved(new Example(SIR, 365).control("u", 0, 0.9).minimize("I + 0.03*u^2"), 6.08730, 1e-5);
    }

    @Test
    void aLongSingularArcSettlesOnTheBestSteadyState() {
        Example example = new Example("""
                        compartments: {S: 0.9, I: 0.1}
                        infected: [I]
                        parameters: {u: 0}
                        equations: {S: 0.2*I - 0.5*S*I + u*I, I: 0.5*S*I - 0.2*I - u*I}
                        """, 300).control("u", 0, 1).minimize("I^2 + 0.2*u");
        Optimum optimum = example.solve();

        // At rest u = 0.3 − I/2, so the cost is least at I = 0.05.
        assertThat(optimum.verdict()).isEqualTo(Verdict.CONVERGED);
        for (int k = 20; k <= 70; k++) {
            assertThat(example.at(optimum, k, "I")).isCloseTo(0.05, within(1e-4));
            assertThat(example.at(optimum, k, "u")).isCloseTo(0.275, within(1e-3));
        }
    }

    @Test
    void aSteepPenaltyKeepsTheInfectedNearACap() {
        Example example = new Example(SIR, 365).control("u", 0, 0.8).minimize("1e4*max(0, I - 0.05)^2 + u^2");
        Optimum optimum = example.solve();

        assertThat(optimum.verdict()).isEqualTo(Verdict.CONVERGED);
        assertThat(IntStream.rangeClosed(0, 100)
                        .mapToDouble(k -> example.at(optimum, k, "I"))
                        .max()
                        .orElseThrow())
                .isBetween(0.05, 0.055);
    }

    @Test
    void aHospitalStayOfMomentsCostsWhatNoneDoes() {
        double without = Example.seihr(100)
                .minimize("I + 0.5*" + SQUARES)
                .solve()
                .controlled()
                .cost();
        solved(Example.seihr(100).set("beta", 1e6).minimize("I + H + 0.5*" + SQUARES), without, 1e-5);
    }

    @Test
    void noConstantControlBeatsTheOptimum() {
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 12; trial++) {
            Example example = Example.seihr(random.nextInt(20, 300))
                    .set("epsilon", random.nextDouble(0.05, 1))
                    .set("theta1", random.nextDouble(0.2))
                    .set("theta3", random.nextDouble(0.2))
                    .minimize("I + H + " + Math.pow(10, random.nextDouble(-3, 1)) + "*" + SQUARES);
            Optimum optimum = example.solve();

            assertThat(optimum.verdict()).isEqualTo(Verdict.CONVERGED);
            assertThat(optimum.controlled().cost())
                    .isLessThan(optimum.uncontrolled().cost());
        }
    }
}
