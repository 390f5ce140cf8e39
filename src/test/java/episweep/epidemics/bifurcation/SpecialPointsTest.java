package episweep.epidemics.bifurcation;

import static episweep.epidemics.bifurcation.BifurcationKind.FOLD;
import static episweep.epidemics.bifurcation.BifurcationKind.HOPF;
import static episweep.epidemics.bifurcation.BifurcationKind.THRESHOLD;
import static episweep.epidemics.bifurcation.BifurcationKind.TRANSCRITICAL_BACKWARD;
import static episweep.epidemics.bifurcation.BifurcationKind.TRANSCRITICAL_FORWARD;
import static episweep.epidemics.bifurcation.BifurcationKind.UNRESOLVED;
import static episweep.epidemics.bifurcation.Examples.kinds;
import static episweep.epidemics.bifurcation.Examples.points;
import static episweep.epidemics.bifurcation.Examples.root;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import episweep.sweep.BifurcationTable;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every grid here has two points, the ends of the range, so nothing is found thanks to the grid. */
class SpecialPointsTest {
    private static void assertAt(List<SpecialPoint> points, double... values) {
        assertEquals(values.length, points.size(), points::toString);
        for (int k = 0; k < values.length; k++) {
            assertEquals(values[k], points.get(k).value(), 1e-8 * Math.abs(values[k]), points::toString);
        }
    }

    @Test
    void leakyVaccineFoldsWhereItsQuadraticHasADoubleRoot() {
        DoubleUnaryOperator discriminant = beta -> {
            double linear = 0.1 * (beta - 1.01) - (0.03 + 0.1 * 0.5);
            double constant = (beta * (0.03 + 0.1 * 0.5) - 1.01 * 0.53) / beta;
            return linear * linear + 4 * 0.1 * beta * constant;
        };
        List<SpecialPoint> points = points("leaky.yaml", "beta", 3, 9);
        assertEquals(List.of(FOLD, TRANSCRITICAL_BACKWARD), kinds(points));
        assertAt(points, root(discriminant, 3, 6), 1.01 * 0.53 / 0.08);
        assertEquals(1, points.get(1).r0(), 1e-12);
    }

    @Test
    void directionIsThatOfR0AndNotOfTheParameter() {
        assertEquals(List.of(TRANSCRITICAL_BACKWARD, FOLD), kinds(points("leaky.yaml", "phi", 0, 2)));
        List<SpecialPoint> points = points("staged.yaml", "gamma", 0.5, 2, "k=1");
        assertEquals(List.of(TRANSCRITICAL_FORWARD), kinds(points));
        assertAt(points, 1.1);
    }

    /** With c the force of infection, the roots satisfy (x² + c·x + c)(x + k)³ = c·k³, of which 0 is one. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-5, 0.005, 0.0064})
    void stagedImmunityHasTwoHopfPointsWhereHurwitzsDeterminantVanishes(double k) {
        DoubleUnaryOperator hurwitz = beta -> {
            double c = (beta - 1) / (1 + 3 / k);
            double a1 = 3 * k + c;
            double a2 = 3 * k * k + 3 * k * c + c;
            double a3 = k * k * k + 3 * k * k * c + 3 * k * c;
            double a4 = k * k * k * c + 3 * k * k * c;
            return (a1 * a2 * a3 - a3 * a3 - a1 * a1 * a4) / (a3 * a3);
        };
        double between = 1 + 17 * k;
        List<SpecialPoint> points = points("staged.yaml", "beta", 0.5, 50, "k=" + k);
        assertEquals(List.of(TRANSCRITICAL_FORWARD, HOPF, HOPF), kinds(points));
        assertAt(points, 1, root(hurwitz, 1 + k, between), root(hurwitz, between, 5));
    }

    /** Towards the Bogdanov–Takens point the Hopf point closes in on the fold; beyond it, it is a neutral saddle. */
    @ParameterizedTest
    @ValueSource(doubles = {-0.3, -1e-2, -1e-4, 1e-4, 1e-2, 0.3})
    void hopfPointNextToAFoldIsFoundAndANeutralSaddleIsNot(double beyond) {
        DoubleUnaryOperator q = nu -> 1 + 1 / (0.1 + nu);
        DoubleUnaryOperator fold =
                nu -> Math.sqrt(q.applyAsDouble(nu) * q.applyAsDouble(nu) + 10) - q.applyAsDouble(nu);
        DoubleBinaryOperator trace =
                (nu, i) -> 1.1 * (2 / (1 + 0.1 * i * i) - 1 - i / (10 - q.applyAsDouble(nu) * i)) - 0.1 - nu;
        double nu = (1 + beyond) * root(x -> trace.applyAsDouble(x, fold.applyAsDouble(x)), 0.1, 2);
        DoubleUnaryOperator k = i -> 1.1 * (1 + 0.1 * i * i) / (i * (10 - q.applyAsDouble(nu) * i));
        List<SpecialPoint> points = points("squared.yaml", "k", 0.01, 3, "nu=" + nu);
        double atFold = k.applyAsDouble(fold.applyAsDouble(nu));
        if (beyond > 0) {
            assertEquals(List.of(FOLD), kinds(points));
            assertAt(points, atFold);
        } else {
            double hopf = root(i -> trace.applyAsDouble(nu, i), 0.01, 0.99 * 10 / q.applyAsDouble(nu));
            assertEquals(List.of(FOLD, HOPF), kinds(points));
            assertAt(points, atFold, k.applyAsDouble(hopf));
            assertEquals(hopf, points.get(1).state().get(1), 1e-7);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {5, 4.0001, 4.00000001})
    void isolaIsFoundHoweverNarrow(double top) {
        List<SpecialPoint> points = points("isola.yaml", "p", -3, 3, "top=" + top);
        assertEquals(List.of(FOLD, FOLD), kinds(points));
        assertAt(points, 0.37 - Math.sqrt(top / 4 - 1), 0.37 + Math.sqrt(top / 4 - 1));
    }

    @Test
    void isolaThatJustFailsToExistLeavesTheTableEmpty() {
        assertEquals(List.of(), points("isola.yaml", "p", -3, 3, "top=3.9999"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-2, 1e-4})
    void bothFoldsNextToACuspAreFound(double e) {
        double half = 2 * Math.pow(e / 3, 1.5);
        List<SpecialPoint> points = points("cusp.yaml", "beta", 1, 2.2, "e=" + e);
        assertEquals(List.of(TRANSCRITICAL_FORWARD, FOLD, FOLD), kinds(points));
        assertAt(points, 2 - 0.064 + 0.4 * e, 2 - half, 2 + half);
        assertEquals(0.4 + Math.sqrt(e / 3), points.get(1).state().get(1), 1e-7);
    }

    @Test
    void branchIsFollowedAroundAKink() {
        List<SpecialPoint> points = points("treatment.yaml", "beta", 0.5, 6);
        double smooth = Math.sqrt(0.15 * 0.15 + 0.15) - 0.15;
        assertEquals(List.of(FOLD, TRANSCRITICAL_FORWARD, FOLD), kinds(points));
        assertAt(points, (1 + 0.15 / smooth) / (1 - smooth), 4, 4 / 0.95);
    }

    @Test
    void secondStrainInvadesAndThenExcludesTheFirst() {
        List<SpecialPoint> points = points("strains.yaml", "b", 0.1, 10);
        assertEquals(List.of(TRANSCRITICAL_FORWARD, TRANSCRITICAL_FORWARD, TRANSCRITICAL_FORWARD), kinds(points));
        assertAt(points, 1, 1 / (0.25 + 0.5 * 0.75), (Math.sqrt(33) - 1) / 2);
        assertEquals("the threshold of \"A\"", points.get(2).note());
    }

    @Test
    void strainsThatCannotCoexistChangePlacesAtAThreshold() {
        List<SpecialPoint> points = points("strains.yaml", "a", 1.5, 10, "s=0");
        assertEquals(List.of(THRESHOLD, THRESHOLD), kinds(points));
        assertAt(points, 2, 2);
    }

    /** Each disease is an SIS of its own when s is 1, so the first one's threshold is the same beside the second. */
    @Test
    void coinfectedHostsInvadeWithTheirStrain() {
        List<SpecialPoint> independent = points("coinfection.yaml", "a", 0, 4, "s=1");
        assertEquals(List.of(TRANSCRITICAL_FORWARD, TRANSCRITICAL_FORWARD), kinds(independent));
        assertAt(independent, 1, 1);
        assertAt(points("coinfection.yaml", "a", 0, 4), 1 / (0.5 + 3 * 0.5), 1);
    }

    @Test
    void susceptiblesCanBeTheOnesThatInvade() {
        List<SpecialPoint> points = points("vertical.yaml", "beta", 0, 3);
        assertEquals(List.of(TRANSCRITICAL_FORWARD, TRANSCRITICAL_FORWARD), kinds(points));
        assertAt(points, (0.3 - 0.6 * 0.1) / 0.9, (0.5 - 0.1) / 0.5);
    }

    @Test
    void diseaseThatEndsItsHostsEndsItsBranch() {
        List<SpecialPoint> points = points("lethal.yaml", "beta", 0, 3);
        assertAt(points, 1, 1.3);
        assertEquals(
                "the branch ends where the population dies out", points.get(1).note());
    }

    /** At rest e = I/(1 − I) − 5·I², whose slope vanishes at the fold. */
    @Test
    void foldIsFoundWithoutADiseaseFreeBranch() {
        double i = root(x -> 10 * x * (1 - x) * (1 - x) - 1, 0, 1.0 / 3);
        assertAt(points("imported.yaml", "e", 0, 0.2), i / (1 - i) - 5 * i * i);
    }

    @Test
    void sideBranchOfAPitchforkIsFollowed() {
        BifurcationDiagram diagram = BifurcationTable.analyzer(
                        Examples.job("patches.yaml", "beta: {from: 1, to: 10, points: 2}"))
                .diagram(new double[1], List.of())
                .equilibria();
        assertEquals(List.of(FOLD, THRESHOLD), kinds(diagram.points()).subList(0, 2));
        assertAt(diagram.points().subList(0, 2), 4, 4.05);
        assertTrue(kinds(diagram.points()).stream().noneMatch(UNRESOLVED::equals), diagram.points()::toString);
        assertTrue(diagram.branches().stream()
                .flatMap(branch -> branch.vertices().stream())
                .anyMatch(vertex -> vertex.state().get(1) > 5 * vertex.state().get(3) + 0.1));
    }

    @Test
    void rootsCrossAlongADelayAtEachQuarterTurn() {
        List<SpecialPoint> points = points("delayed.yaml", "tau", 0, 40);
        assertEquals(List.of(HOPF, HOPF), kinds(points));
        assertAt(points, 2 * Math.PI, 10 * Math.PI);
        assertEquals(0.25, points.get(0).frequency(), 1e-9);
    }

    /** The roots satisfy x² + c·x + c·(1 − exp(−x·tau)) = 0, where c is the force of infection. */
    @Test
    void immunityOfFixedLengthHasTheHopfPointOfItsCharacteristicEquation() {
        List<SpecialPoint> points = points("fixed-immunity.yaml", "tau", 4, 7);
        assertEquals(List.of(HOPF), kinds(points));
        double frequency = points.get(0).frequency();
        double phase = frequency * points.get(0).value();
        assertEquals(-Math.sin(phase), frequency, 1e-9);
        assertEquals(3 * points.get(0).state().get(1) * (1 - Math.cos(phase)), frequency * frequency, 1e-9);
    }

    @Test
    void thresholdAtEitherEndOfTheRangeCounts() {
        assertAt(points("staged.yaml", "beta", 0, 1), 1);
        assertEquals(List.of(TRANSCRITICAL_FORWARD), kinds(points("staged.yaml", "beta", 1, 1.01)));
    }

    @Test
    void rateThatFallsToZeroAtTheEndLeavesNoGap() {
        assertEquals(List.of(HOPF, HOPF), kinds(points("staged.yaml", "k", 0, 1)));
        assertEquals(List.of(TRANSCRITICAL_BACKWARD), kinds(points("leaky.yaml", "mu", 0, 1)));
    }

    @Test
    void closedEpidemicHasAThresholdAndNoBranch() {
        List<SpecialPoint> points = points("staged.yaml", "beta", 0.5, 2, "k=0");
        assertEquals(List.of(THRESHOLD), kinds(points));
        assertAt(points, 1);
    }

    @Test
    void pointsDoNotDependOnThePopulationsUnit() {
        List<SpecialPoint> shares = points("zoo.yaml", "beta", 0.1, 20, "N=1", "I=0.001", "S=0.999", "r=1");
        List<SpecialPoint> heads = points("zoo.yaml", "beta", 0.1, 20, "N=1e9", "r=1");
        assertTrue(kinds(shares).contains(FOLD), shares::toString);
        assertEquals(kinds(shares), kinds(heads));
        assertAt(heads, shares.stream().mapToDouble(SpecialPoint::value).toArray());
    }
}
