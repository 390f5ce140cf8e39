package episweep.epidemics.stability.delay;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import episweep.epidemics.stability.Spectrum.Root;
import episweep.epidemics.stability.Stability;
import episweep.input.model.Models;
import episweep.numerics.linear.Eigenvalues;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DelaySpectrumTest {
    private static final DelaySpectrum SCALAR = spectrum("{x: 1}", "{a: 0, b: 0, tau: 1}", "{x: a*x + b*x(t - tau)}");

    private static DelaySpectrum spectrum(String compartments, String parameters, String equations) {
        String text = "compartments: " + compartments + "\nparameters: " + parameters + "\nequations: " + equations;
        return new DelaySpectrum(new DelayLinearization(Models.parse(text, "test.yaml")));
    }

    private static int[] all(int size) {
        return IntStream.range(0, size).toArray();
    }

    private static Root leading(DelaySpectrum spectrum, int size, int zeros, double... parameters) {
        return spectrum.leading(new double[size], parameters, new double[0], all(size), zeros);
    }

    private static List<Root> rightmost(DelaySpectrum spectrum, int size, int count, double... parameters) {
        return spectrum.rightmost(new double[size], parameters, all(size), 0, count);
    }

    @ParameterizedTest
    @CsvSource({"1", "0.003", "250"})
    void delayedDecayLosesStabilityWhereRateTimesLagIsHalfPi(double a) {
        double critical = Math.PI / 2 / a;
        Root root = leading(SCALAR, 1, 0, 0, -a, critical);
        assertEquals(0, root.growth(), 1e-14 * a);
        assertEquals(a, root.frequency(), 1e-14 * a);
        assertEquals(Stability.MARGINAL, root.stability());
        assertEquals(
                Stability.STABLE,
                leading(SCALAR, 1, 0, 0, -a, critical * (1 - 1e-10)).stability());
        assertEquals(
                Stability.UNSTABLE,
                leading(SCALAR, 1, 0, 0, -a, critical * (1 + 1e-10)).stability());
    }

    /** The answers are a + W(bτ·exp(−aτ))/τ on two branches of Lambert's W, from mpmath. */
    @ParameterizedTest
    @CsvSource({
        "0, -1, 1, -0.31813150520476413, 1.3372357014306895, -2.062277729598284, 7.588631178472513",
        "-1, 0.5, 2, -0.22142720050119424, 0.0, -0.7863977509413924, 2.400567576723221",
        "-0.5, -2, 365, 0.0037770528467001574, 0.008560552190260015, 0.0037739100072208265, 0.025681762485509733",
        "-0.2, -3, 1e-09, -3.2000000096000005, 0.0, -22749182770.86131, 0.0",
        "-1000, 500, 3, -0.23097206060708686, 0.0, -0.2309727912939934, 2.0936970431663497",
        "-0.5, 1e-60, 365, -0.37285661846240004, 0.0, -0.37287998312692316, 0.016853089724767893",
        "1, -40, 2, 1.7155238453998378, 1.078320453612984, 1.157571122257038, 3.946941390699107",
    })
    void theRootsOfOneEquationAreLamberts(
            double a, double b, double tau, double growth, double frequency, double next, double nextFrequency) {
        Root leading = leading(SCALAR, 1, 0, a, b, tau);
        assertEquals(growth, leading.growth(), 1e-12);
        assertEquals(frequency, leading.frequency(), 1e-12);
        Root second = rightmost(SCALAR, 1, 2, a, b, tau).get(1);
        assertEquals(next, second.growth(), 1e-12 * (1 + Math.abs(next)));
        assertEquals(nextFrequency, second.frequency(), 1e-12 * (1 + nextFrequency));
    }

    /** A pair crosses the axis at each aτ = π/2 + 2πk. */
    @ParameterizedTest
    @CsvSource({"1.5, 0", "1.6, 1", "7.8, 1", "7.9, 2", "1000, 159"})
    void everyUnstableRootIsListed(double tau, long pairs) {
        assertEquals(
                pairs,
                rightmost(SCALAR, 1, 1, 0, -1, tau).stream()
                        .filter(root -> root.stability() == Stability.UNSTABLE)
                        .count());
    }

    @Test
    void twoRealRootsMeetWhereRateTimesLagIsOneOverE() {
        List<Root> roots = rightmost(SCALAR, 1, 2, 0, -1, 1 / Math.E);
        assertEquals(-Math.E, roots.get(0).growth(), 1e-6);
        assertEquals(0, roots.get(0).frequency(), 1e-6);
    }

    @Test
    void withoutLagTheRootsAreTheEigenvalues() {
        assertEquals(List.of(new Root(-3, 0, Stability.STABLE)), rightmost(SCALAR, 1, 5, -1, -2, 0));
    }

    @Test
    void aLagBeyondReachIsUnknownAndNotGuessed() {
        assertEquals(List.of(Root.UNKNOWN), rightmost(SCALAR, 1, 1, 0, -1, 1e9));
    }

    /** The roots are 0 and those of λ + 1 + exp(−λ) = 0, of which the first is W(−e) − 1. */
    @Test
    void theRootOfAConservedTotalDoesNotCount() {
        DelaySpectrum exchange = spectrum("{x: 1, y: 1}", "{tau: 1}", "{x: y(t - tau) - x, y: x - y(t - tau)}");
        Root root = leading(exchange, 2, 1, 1);
        assertEquals(-0.605020917292707, root.growth(), 1e-12);
        assertEquals(1.788188041383629, root.frequency(), 1e-12);
        assertEquals(Stability.STABLE, root.stability());
    }

    /** Each difference between patches obeys x′ = −x(t − τ), and their sum decays faster. */
    @Test
    void identicalPatchesShareAMultipleRoot() {
        String equations = IntStream.range(0, 6)
                .mapToObj(i -> "x" + i + ": -x" + i + "(t - tau) - 0.05*(x0 + x1 + x2 + x3 + x4 + x5)")
                .collect(Collectors.joining(", ", "{", "}"));
        DelaySpectrum patches = spectrum("{x0: 1, x1: 1, x2: 1, x3: 1, x4: 1, x5: 1}", "{tau: 1}", equations);
        for (Root root : rightmost(patches, 6, 5, Math.PI / 2).subList(0, 5)) {
            assertEquals(0, root.growth(), 1e-12);
            assertEquals(1, root.frequency(), 1e-12);
        }
    }

    @Test
    void randomSystemsAgreeWithChebyshevCollocationInAnyUnits() {
        String equations = IntStream.range(0, 3)
                .mapToObj(i -> "x" + i + ": "
                        + IntStream.range(0, 9)
                                .mapToObj(k -> "p" + (k / 3 * 9 + i * 3 + k % 3) + "*x" + k % 3
                                        + (k < 3 ? "" : "(t - p" + (26 + k / 3) + ")"))
                                .collect(Collectors.joining(" + ")))
                .collect(Collectors.joining(", ", "{", "}"));
        DelaySpectrum general = spectrum(
                "{x0: 1, x1: 1, x2: 1}",
                IntStream.range(0, 29).mapToObj(k -> "p" + k + ": 1").collect(Collectors.joining(", ", "{", "}")),
                equations);
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            double[] p = new double[29];
            for (int k = 0; k < 27; k++) {
                p[k] = random.nextInt(k < 9 ? 2 : 4) == 0 ? random.nextGaussian() : 0;
                p[k] -= k < 9 && k % 4 == 0 ? 2 * random.nextDouble() : 0;
            }
            p[27] = 0.01 + 4 * random.nextDouble();
            p[28] = p[27] * random.nextDouble();
            double[] expected = collocated(p);
            for (int k = 0; k < 27; k++) {
                p[k] *= Math.pow(1e4, k % 9 / 3 - k % 3);
            }
            // Further left than this, the nodes have eigenvalues of their own.
            double limit = -3 / p[27];
            assertEquals(
                    Math.max(limit, expected[0]),
                    Math.max(limit, leading(general, 3, 0, p).growth()),
                    1e-7,
                    "trial " + trial);
            List<Root> roots = rightmost(general, 3, 3, p);
            assertTrue(roots.size() >= 2, "trial " + trial);
            // The nodes resolve only the slower roots.
            for (int k = 0;
                    k < roots.size() && expected[k] > limit && roots.get(k).frequency() * p[27] < 18;
                    k++) {
                assertEquals(expected[k], roots.get(k).growth(), 1e-5, "trial " + trial + ", root " + k);
            }
        }
    }

    /** The real parts, descending, of the generator's eigenvalues on 25 nodes (Breda, Maset and Vermiglio, 2005). */
    private static double[] collocated(double[] p) {
        int nodes = 25;
        int size = 3 * nodes;
        double[] at = new double[nodes];
        double[] weight = new double[nodes];
        for (int j = 0; j < nodes; j++) {
            at[j] = p[27] * (Math.cos(Math.PI * j / (nodes - 1)) - 1) / 2;
            weight[j] = (j % 2 == 0 ? 1 : -1) * (j == 0 || j == nodes - 1 ? 0.5 : 1);
        }
        double total = IntStream.range(0, nodes)
                .mapToDouble(j -> weight[j] / (-p[28] - at[j]))
                .sum();
        double[] matrix = new double[size * size];
        for (int j = 0; j < nodes; j++) {
            for (int k = 0; k < 9; k++) {
                matrix[k / 3 * size + 3 * j + k % 3] = (j == 0 ? p[k] : j == nodes - 1 ? p[9 + k] : 0)
                        + p[18 + k] * weight[j] / (-p[28] - at[j]) / total;
            }
            for (int row = 3; row < size; row++) {
                int i = row / 3;
                double entry = i == j ? 0 : weight[j] / weight[i] / (at[i] - at[j]);
                matrix[row * size + 3 * j + row % 3] += entry;
                matrix[row * size + row] -= entry;
            }
        }
        Eigenvalues eigenvalues = new Eigenvalues(size);
        assertTrue(eigenvalues.compute(matrix, size, all(size)));
        double[] negated = IntStream.range(0, size)
                .filter(k -> eigenvalues.imaginary(k) >= 0)
                .mapToDouble(k -> -eigenvalues.real(k))
                .sorted()
                .toArray();
        return Arrays.stream(negated).map(value -> -value).toArray();
    }
}
