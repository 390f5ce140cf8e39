package episweep.epidemics.symbolic;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.symbolic.Polytope.Face;
import episweep.input.expression.Expr;
import episweep.input.model.Models;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The provers alone, without the numerical refutations that come before them in an analysis. */
class ProofTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "leaky-vaccine",
                "reinfection beta=10 p=2",
                "few-beds",
                "double-exposure",
                "double-exposure beta=1.5",
                "staged-immunity",
                "mood-swings",
                "mood-swings beta=0.1",
                "logistic a=10",
                "closed-sir beta=0.1",
                "seir-delay",
                "seir-delay beta=0.01",
                "fixed-immunity beta=0.1"
            })
    void nothingIsProvedWithASecondAttractorACycleOrADelay(String model) {
        assertThat(proved(NumericalAnalysis.of(new Setting(Specimens.model(model)))))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // Constant harvesting drives a small S below zero.
                "S: 1 - S - S*I, I: S*I - 2*I, R: I - R - 0.1 + S/5",
                // The rate has a pole inside the region.
                "S: 1 - S - S*I, I: S*I - 2*I, R: I/(1 - 2*I) - R",
                // The recovered have a second resting place.
                "S: 1 - S - S*I, I: S*I - 2*I, R: I - R*(R - 1)*(R - 2)",
                // The recovered grow without bound.
                "S: 1 - S - S*I, I: S*I - 2*I, R: I + R/10",
                "S: 1 - S - 4*S*I, I: 4*S*I - 2*I, R: I + R/10",
                // The rate is not rational.
                "S: 1 - S - S*I*exp(9*I), I: S*I*exp(9*I) - 2*I, R: I - R",
                // Lotka and Volterra's closed orbits, on which the function is constant.
                "S: S - S*I, I: S*I - I, R: I - R"
            })
    void nothingIsProvedWhereAConditionOfTheTheoremFails(String equations) {
        assertThat(proofs(equations)).isZero();
    }

    @Test
    void theSameModelsAreProvedWithoutTheirFlaws() {
        assertThat(proofs("S: 1 - S - S*I, I: S*I - 2*I, R: I - R")).isOne();
        assertThat(proofs("S: 1 - S - 4*S*I, I: 4*S*I - 2*I, R: I - R")).isOne();
    }

    /** How many proofs succeed, from guesses that hold every equilibrium of the models above. */
    private static int proofs(String equations) {
        ExactRates exact = new ExactRates(new Setting(Models.parse(
                "compartments: {S: 1, I: 0.1, R: 0}\ninfected: [I]\nequations: {" + equations + "}", "sir.yaml")));
        List<Integer> all = Matrices.indices(3);
        Region region = new Region(exact, all, List.of(1), List.of(all));
        int proofs = 0;
        for (double[] guess : new double[][] {{1, 0, 0}, {1, 0, 0.1}, {1, 1, 1}, {0.5, 0.25, 0.25}}) {
            proofs +=
                    LinearProof.of(region, List.of(1), new double[] {1}, guess).isPresent() ? 1 : 0;
            proofs += VolterraProof.of(exact, all, List.of(1), guess).isPresent() ? 1 : 0;
        }
        return proofs;
    }

    /** Each model runs from where it is proved, through its folds, to where R0 is above 1. */
    @ParameterizedTest
    @CsvSource({
        "reinfection p=2, 0.02, 20",
        "double-exposure v=0.5, 0.1, 3",
        "few-beds a=0.05, 0.005, 0.3",
        "seir, 0.005, 0.1"
    })
    void whatIsProvedIsTheOnlyStableEquilibrium(String model, double from, double to) {
        int proofs = 0;
        for (int k = 0; k <= 6; k++) {
            double beta = from * StrictMath.pow(to / from, k / 6.0);
            NumericalAnalysis survey = NumericalAnalysis.of(new Setting(Specimens.model(model + " beta=" + beta)));
            PointAnalysis portrait = survey.portrait();
            for (Equilibrium equilibrium : proved(survey)) {
                proofs++;
                assertThat(equilibrium.isStable()).isTrue();
                assertThat(portrait.endemic()).isSubsetOf(List.of(equilibrium));
            }
        }
        assertThat(proofs).isPositive();
    }

    @Test
    void aCertifiedPolynomialIsNegativeNowhereOnTheSet() {
        SplittableRandom random = new SplittableRandom(3);
        List<Expr> names = List.of(Expr.symbol("x"), Expr.symbol("y"), Expr.symbol("z"));
        Algebra algebra = Algebra.symbolic(names, names);
        Polytope set = Polytope.orthant(3)
                .with(Face.of(3, List.of(0, 1, 2), true, Ratio.of(6)))
                .with(Face.of(3, List.of(0), false, Ratio.of(3)));
        int certified = 0;
        for (int trial = 0; trial < 100; trial++) {
            Fraction polynomial = algebra.constant(Ratio.of(random.nextInt(12)));
            for (int term = 0; term < 5; term++) {
                Fraction monomial = algebra.variable(random.nextInt(3)).times(Ratio.of(random.nextInt(-2, 4)));
                polynomial = polynomial.plus(term < 3 ? monomial : monomial.times(algebra.variable(random.nextInt(3))));
            }
            if (set.isNonNegative(polynomial)) {
                certified++;
                for (int x = 0; x <= 3; x++) {
                    for (int y = 0; x + y <= 6; y++) {
                        List<Ratio> point = List.of(Ratio.of(x), Ratio.of(y), Ratio.of(6 - x - y));
                        assertThat(polynomial.at(point::get).signum()).isNotNegative();
                    }
                }
            }
        }
        assertThat(certified).isBetween(20, 80);
    }

    private static List<Equilibrium> proved(NumericalAnalysis survey) {
        ExactRates exact = new ExactRates(survey.setting());
        Equilibrium free = survey.portrait().diseaseFree().orElseThrow();
        DiseaseFreeLinearization outset = new DiseaseFreeLinearization(survey, free.state());
        Region region =
                new Region(exact, survey.live(), outset.infected, survey.calm().populations());
        List<Equilibrium> proved = new ArrayList<>();
        Optional<double[]> linear =
                Budget.within(() -> LinearProof.of(region, outset.spreading, outset.infectiousness(), outset.state));
        linear.ifPresent(weights -> proved.add(free));
        for (Equilibrium endemic : survey.portrait().endemic()) {
            VolterraProof.of(exact, survey.live(), outset.spreading, endemic.state())
                    .ifPresent(weights -> proved.add(endemic));
        }
        return proved;
    }
}
