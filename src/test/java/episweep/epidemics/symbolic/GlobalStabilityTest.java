package episweep.epidemics.symbolic;

import static episweep.epidemics.symbolic.Specimens.analysis;
import static episweep.epidemics.symbolic.Specimens.texts;
import static episweep.epidemics.symbolic.Specimens.weight;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.epidemics.symbolic.lyapunov.GlobalStability.Verdict;
import episweep.input.model.Models;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobalStabilityTest {
    @Test
    void tuberculosisDiesOutInTheStudysFirstCase() {
        SymbolicAnalysis tb = analysis("tb delta=0.08 beta1=0.11 beta2=0.08 theta=0.09 omega1=0.92");
        assertThat(texts(tb.region())).containsExactly("S + E + I1 + I2 + R <= delta/mu");
        SteadyState free = tb.equilibria().get(0);
        assertThat(free.global().verdict()).isEqualTo(Verdict.PROVED);
        // The row (0, beta1, beta2)·V⁻¹, over its first entry.
        double home = 0.11 * 0.823 + 0.08 * 0.92;
        double hospital = 0.11 * 0.069 + 0.08 * 1.224;
        double exposed = 0.1 * (0.91 * home + 0.09 * hospital) / 0.114;
        assertThat(weight(free, "I1")).isCloseTo(home / exposed, within(1e-12));
        assertThat(weight(free, "I2")).isCloseTo(hospital / exposed, within(1e-12));
    }

    @Test
    void tuberculosisSettlesInTheStudysSecondCase() {
        SteadyState endemic = analysis("tb omega2=0").equilibria().get(1);
        assertThat(endemic.global().verdict()).isEqualTo(Verdict.PROVED);
        // These make the terms that are linear in I1 and I2 cancel, at the study's S* = 4.062231.
        double hospital = 0.11 * 4.062231 / 0.754;
        assertThat(weight(endemic, "S")).isEqualTo(weight(endemic, "E")).isEqualTo(1);
        assertThat(weight(endemic, "I2")).isCloseTo(hospital, within(1e-6));
        assertThat(weight(endemic, "I1")).isCloseTo((0.41 * 4.062231 + 0.89 * hospital) / 1.194, within(1e-6));
        assertThat(weight(endemic, "R")).isZero();
    }

    @Test
    void aProofTakesTheParametersThroughConditionsAndFunctions() {
        SymbolicAnalysis analysis = analysis(Models.parse("""
                compartments: {S: 5, I: 1}
                infected: [I]
                parameters: {n: 4/2, c: 0.1, beta: "if(n > 1, min(0.3, 1)*c^n, exp(9))", gamma: log(2)/100}
                equations: {S: 2 - c*S - beta*S*I, I: beta*S*I - gamma*I}
                """, "functions.yaml"));
        SteadyState endemic = analysis.equilibria().get(1);
        assertThat(endemic.state().get(0).value()).isCloseTo(Math.log(2) / 0.3, within(1e-9));
        assertThat(endemic.global().verdict()).isEqualTo(Verdict.PROVED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sir beta=0                | proved
            seihr theta3=0.5          | proved
            seir-delay tau=0          | refuted proved
            seir-delay beta=0.01      | unknown
            host-vector               | refuted proved
            conserved-sirs beta=0.05  | proved
            closed-sir beta=0.1       | refuted
            cholera                   | proved
            two-strains               | proved
            two-groups b11=1          | refuted supported
            vaccinated                | proved
            media                     | supported
            logistic                  | supported
            logistic a=10             | refuted
            leaky-vaccine             | refuted refuted refuted
            leaky-vaccine beta=3      | unknown
            mood-swings               | refuted refuted
            mood-swings beta=0.1      | unknown
            """)
    void verdictsFromTheDiseaseFreeEquilibriumOn(String model, String verdicts) {
        assertThat(analysis(model).equilibria().stream()
                        .map(equilibrium -> equilibrium.global().verdict().key())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(verdicts);
    }
}
