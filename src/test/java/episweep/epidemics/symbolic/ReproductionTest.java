package episweep.epidemics.symbolic;

import static episweep.epidemics.symbolic.Specimens.analysis;
import static episweep.epidemics.symbolic.Specimens.formula;
import static episweep.epidemics.symbolic.Specimens.sensitivity;
import static episweep.epidemics.symbolic.Specimens.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.epidemics.symbolic.lyapunov.GlobalStability;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.epidemics.symbolic.reproduction.DiseaseFreeFormulas;
import episweep.epidemics.symbolic.reproduction.DiseaseFreeLinearization;
import episweep.epidemics.symbolic.reproduction.ParameterSensitivity;
import episweep.epidemics.symbolic.reproduction.ReproductionFormula;
import episweep.epidemics.symbolic.reproduction.ReproductionNumber;
import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.text.Location;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReproductionTest {
    static Stream<String> models() {
        return Stream.concat(
                Models.builtIn().stream(),
                Stream.of("host-vector", "two-groups", "two-strains", "leaky-vaccine", "cholera", "media"));
    }

    @ParameterizedTest
    @MethodSource("models")
    void theFormulaIsTheNumericR0AtRandomParameters(String name) {
        Model model = Specimens.model(name);
        Expr formula = Models.formula(model, Printer.text(derive(model)), Location.of("test"));
        Parameterization setup = new Parameterization(model, model.parameterNames());
        PointAnalyzer analyst = new PointAnalyzer(new CompiledEpidemic(new Epidemic(model)));
        SplittableRandom random = new SplittableRandom(4);
        for (int trial = 0; trial < 20; trial++) {
            double[] values =
                    random.doubles(model.parameters().size(), 0.02, 0.98).toArray();
            ParameterPoint start = setup.at(values);
            assertThat(formula.evaluate(
                            0, symbol -> values[model.parameterNames().indexOf(symbol)]))
                    .isCloseTo(
                            analyst.analyse(start.parameters(), start.initial()).r0(), withinPercentage(1e-8));
        }
    }

    @Test
    void theFormulaOfMersIsTheStudys() {
        SymbolicAnalysis mers = analysis("mers");
        assertThat(Printer.text(formula(mers)))
                .isEqualTo("beta*delta*(mu + u2)*(1 - rho)*(mu + u2 + sigma)"
                        + "/((mu + delta)*(mu + sigma)*(mu + u1 + u2)*(mu + u1 + u2 + sigma))");
        assertThat(mers.reproductionNumber().orElseThrow().value()).isCloseTo(0.011867, within(1e-6));
        assertThat(sensitivity(mers, "beta").elasticity()).isEqualTo(1);
        assertThat(sensitivity(mers, "rho").elasticity()).isEqualTo(-0.8 / 0.2);
        assertThat(sensitivity(mers, "rho").thresholds()).contains(List.of());
    }

    @Test
    void vaccinationEndsMersWhereTheUnvaccinatedShareFallsByAFactorOfR0() {
        SymbolicAnalysis mers = analysis("mers beta=0.9 delta=0.2 u1=0.1 u2=0.9 rho=0.1");
        assertThat(sensitivity(mers, "rho").thresholds().orElseThrow())
                .singleElement()
                .satisfies(rho -> assertThat(rho).isCloseTo(1 - 0.9 / 4.599598, within(1e-7)));
    }

    @Test
    void quarantineEndsCovidOncePPassesAbout95Percent() {
        // R0 is linear in p, from 0.607505 at p = 1 to 5.174454 at p = 0.5.
        assertThat(sensitivity(analysis("seiqr p=1"), "p").thresholds().orElseThrow())
                .singleElement()
                .satisfies(
                        p -> assertThat(p).isCloseTo(1 - 0.5 * (1 - 0.607505) / (5.174454 - 0.607505), within(1e-6)));
    }

    @Test
    void aParameterAtZeroKeepsItsPlaceInTheFormulaAndHasAThreshold() {
        SymbolicAnalysis seihr = analysis("seihr");
        assertThat(Printer.text(formula(seihr))).isEqualTo("pi*epsilon/((mu + theta3)*(mu + tau + gamma))");
        assertThat(sensitivity(seihr, "theta3").thresholds().orElseThrow().get(0))
                .isCloseTo(0.0002 * (1169.342147 - 1), within(1e-9));
        assertThat(seihr.sensitivities())
                .extracting(ParameterSensitivity.Result::parameter)
                .doesNotContain("alpha", "theta1");
    }

    @Test
    void derivedParametersFollowAndBothThresholdsOfAHumpAreFound() {
        SymbolicAnalysis hump = analysis(Models.parse("""
                compartments: {S: N - I0, I: I0, R: 0}
                infected: [I]
                parameters: {N: 100, I0: 1, x: 2, beta: x/(1 + x^2), gamma: 0.3}
                flows:
                  - S -> I: beta*S*I/N
                  - I -> R: gamma*I
                """, "hump.yaml"));
        assertThat(Printer.text(formula(hump))).isEqualTo("beta/gamma");
        assertThat(texts(hump.conserved())).containsExactly("S + I + R = N");
        assertThat(sensitivity(hump, "x").elasticity()).isCloseTo((1 - 4.0) / (1 + 4), within(1e-8));
        assertThat(sensitivity(hump, "x").thresholds()).contains(List.of(0.3333333333333, 3.0));
    }

    @Test
    void aLogisticPopulationRestsAtItsCapacity() {
        Model model = Models.parse("""
                compartments: {S: 5, I: 1}
                infected: [I]
                parameters: {b: 0.5, d: 0.1, K: 100, beta: 0.01, a: 0.2}
                equations:
                  S: b*S*(1 - (S + I)/K) - d*S - beta*S*I
                  I: beta*S*I - (d + a)*I
                """, "logistic.yaml");
        assertThat(Printer.text(derive(model))).isEqualTo("K*beta*(b - d)/(b*(d + a))");
    }

    @Test
    void anIrrationalEquilibriumStaysInTheFormulaByName() {
        Model model = Models.parse("""
                compartments: {S: 5, I: 1}
                infected: [I]
                parameters: {A: 2, c: 0.1, beta: 0.01, a: 0.2}
                equations: {S: A - c*S^2 - beta*S*I, I: beta*S*I - a*I}
                """, "crowding.yaml");
        assertThat(Printer.text(derive(model))).isEqualTo("beta*S/a");
    }

    @Test
    void threeGroupsThatMixFreelyHaveTheMatrixAndTheNumber() {
        SymbolicAnalysis groups = analysis(groups(3));
        assertThat(groups.reproductionNumber().orElseThrow().formula()).isEmpty();
        assertThat(groups.notes()).anyMatch(note -> note.startsWith("no formula of R0"));
        List<ReproductionNumber.Entry> matrix =
                groups.reproductionNumber().orElseThrow().nextGeneration();
        assertThat(matrix).hasSize(9);
        assertThat(matrix.get(1).value()).isCloseTo(0.05 / 2 / 0.3, within(1e-14));
        // The largest eigenvalue of the Hilbert matrix of order 3.
        assertThat(groups.reproductionNumber().orElseThrow().value())
                .isCloseTo(1.408318927123654 * 0.05 / 0.3, within(1e-12));
        assertThat(groups.equilibria().get(0).global().verdict()).isEqualTo(GlobalStability.Verdict.PROVED);
    }

    @Test
    void workPastTheTimeLimitIsGivenUpWithANote() {
        SymbolicAnalysis hurried = new SymbolicAnalysis(groups(8), Duration.ZERO);
        assertThat(hurried.parameters()).hasSize(1);
        assertThat(hurried.notes()).anyMatch(note -> note.startsWith("the time limit ended"));
    }

    private static Model groups(int count) {
        String compartments = "S#: 99, I#: 1, R#: 0";
        String force = each(count, "I#/(S# + I# + R#)/(# + @ + 1)", " + ");
        String equations = "S#: 10 - 0.1*S# - beta*S#*(F), I#: beta*S#*(F) - 0.3*I#, R#: 0.2*I# - 0.1*R#"
                .replace("F", force.replace('@', '#'));
        return Models.parse(
                "compartments: {" + each(count, compartments, ", ") + "}\ninfected: [" + each(count, "I#", ", ")
                        + "]\nparameters: {beta: 0.05}\nequations: {" + each(count, equations, ", ") + "}",
                "groups.yaml");
    }

    private static String each(int count, String pattern, String between) {
        return IntStream.range(0, count)
                .mapToObj(k -> pattern.replace("#", String.valueOf(k)))
                .collect(Collectors.joining(between));
    }

    private static Expr derive(Model model) {
        NumericalAnalysis numerical = new NumericalAnalysis(new SymbolicModel(model));
        double[] equilibrium = numerical.result.diseaseFree().orElseThrow().state();
        return ReproductionFormula.of(
                        new DiseaseFreeLinearization(numerical, equilibrium),
                        DiseaseFreeFormulas.of(numerical, equilibrium))
                .orElseThrow();
    }
}
