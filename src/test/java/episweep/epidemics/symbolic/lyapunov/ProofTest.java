package episweep.epidemics.symbolic.lyapunov;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.symbolic.Specimens;
import episweep.epidemics.symbolic.algebra.FunctionField;
import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Polytope;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.RationalFunction;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.model.ExactRates;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.epidemics.symbolic.reproduction.DiseaseFreeLinearization;
import episweep.input.expression.Expr;
import episweep.input.model.Models;
import java.util.ArrayList;
import java.util.List;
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
        assertThat(proved(new NumericalAnalysis(new SymbolicModel(Specimens.model(model)))))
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
        ExactRates exact = new ExactRates(new SymbolicModel(Models.parse(
                "compartments: {S: 1, I: 0.1, R: 0}\ninfected: [I]\nequations: {" + equations + "}", "sir.yaml")));
        List<Integer> all = Lists.indices(3);
        ComparisonBounds region = new ComparisonBounds(exact, all, List.of(1), List.of(all));
        int proofs = 0;
        for (double[] guess : new double[][] {{1, 0, 0}, {1, 0, 0.1}, {1, 1, 1}, {0.5, 0.25, 0.25}}) {
            proofs += new LinearLyapunovProof(region, List.of(1), new double[] {1})
                            .weights(guess)
                            .isPresent()
                    ? 1
                    : 0;
            proofs += new VolterraLyapunovProof(exact, all, List.of(1))
                            .weights(guess)
                            .isPresent()
                    ? 1
                    : 0;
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
            NumericalAnalysis numerical =
                    new NumericalAnalysis(new SymbolicModel(Specimens.model(model + " beta=" + beta)));
            for (Equilibrium equilibrium : proved(numerical)) {
                proofs++;
                assertThat(equilibrium.isStable()).isTrue();
                assertThat(numerical.result.endemic()).isSubsetOf(List.of(equilibrium));
            }
        }
        assertThat(proofs).isPositive();
    }

    @Test
    void aCertifiedPolynomialIsNegativeNowhereOnTheSet() {
        SplittableRandom random = new SplittableRandom(3);
        List<Expr> names = List.of(Expr.symbol("x"), Expr.symbol("y"), Expr.symbol("z"));
        RationalFunction zero = new FunctionField(names, names, node -> node).zero;
        Polytope set = new Polytope(3, List.of())
                .with(LinearConstraint.onSum(List.of(0, 1, 2), 3, true, Rational.of(6)))
                .with(LinearConstraint.onSum(List.of(0), 3, false, Rational.of(3)));
        int certified = 0;
        for (int trial = 0; trial < 100; trial++) {
            RationalFunction polynomial = zero.constant(Rational.of(random.nextInt(12)));
            for (int term = 0; term < 5; term++) {
                RationalFunction monomial = zero.variable(random.nextInt(3)).times(Rational.of(random.nextInt(-2, 4)));
                polynomial = polynomial.plus(term < 3 ? monomial : monomial.times(zero.variable(random.nextInt(3))));
            }
            if (set.isNonNegative(polynomial)) {
                certified++;
                for (int x = 0; x <= 3; x++) {
                    for (int y = 0; x + y <= 6; y++) {
                        List<Rational> point = List.of(Rational.of(x), Rational.of(y), Rational.of(6 - x - y));
                        assertThat(polynomial.at(point::get).signum()).isNotNegative();
                    }
                }
            }
        }
        assertThat(certified).isBetween(20, 80);
    }

    private static List<Equilibrium> proved(NumericalAnalysis numerical) {
        ExactRates exact = new ExactRates(numerical.model);
        Equilibrium free = numerical.result.diseaseFree().orElseThrow();
        double[] infectiousness = new DiseaseFreeLinearization(numerical, free.state()).infectiousness();
        ComparisonBounds region =
                new ComparisonBounds(exact, numerical.live, numerical.infected, numerical.structure.populations());
        List<Equilibrium> proved = new ArrayList<>();
        WorkLimit.unlessTooLarge(() ->
                        new LinearLyapunovProof(region, numerical.spreading, infectiousness).weights(free.state()))
                .flatMap(weights -> weights)
                .ifPresent(weights -> proved.add(free));
        for (Equilibrium endemic : numerical.result.endemic()) {
            new VolterraLyapunovProof(exact, numerical.live, numerical.spreading)
                    .weights(endemic.state())
                    .ifPresent(weights -> proved.add(endemic));
        }
        return proved;
    }
}
