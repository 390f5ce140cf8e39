package episweep.epidemics.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.numerics.linear.Vectors;
import episweep.sweep.Swept;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random models of the kinds for which a theorem, or a count by other means, gives every equilibrium. */
class TheoremsTest {
    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 12));
    }

    /** Lajmanovich and Yorke (1976). The equilibrium is the limit of the fixed-point iteration from above. */
    @ParameterizedTest
    @MethodSource("seeds")
    void weaklyLinkedGroupsHaveOneEquilibriumAboveTheThreshold(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = random.nextInt(3, 11);
        double waning = logUniform(random, 1e-3, 1);
        double[][] contacts = new double[n][n];
        StringBuilder compartments = new StringBuilder();
        StringBuilder flows = new StringBuilder();
        for (int i = 0; i < n; i++) {
            List<String> force = new ArrayList<>();
            for (int j = 0; j < n; j++) {
                contacts[i][j] = i == j ? random.nextDouble(0.2, 2) : logUniform(random, 1e-9, 1e-2);
                force.add("%s*I%d/%s"
                        .formatted(contacts[i][j], j, seed % 2 == 0 ? "1000" : "(S%d + I%d + R%d)".formatted(j, j, j)));
            }
            compartments.append("S#: 999, I#: 1, R#: 0, ".replace("#", "" + i));
            flows.append(("S# -> I#: beta*S#*(" + String.join(" + ", force) + "), I# -> R#: I#, R# -> S#: " + waning
                            + "*R#, ")
                    .replace("#", "" + i));
        }
        Swept swept = sweep(compartments, numbered("I", n), "flows: [" + flows + "]", "[0.3, 0.8, 1.5, 20]");
        for (int run = 1; run <= swept.size(); run++) {
            double beta = swept.number(run, "beta");
            double[] infected = new double[n];
            Arrays.fill(infected, 1);
            for (int round = 0; round < 100_000; round++) {
                for (int i = 0; i < n; i++) {
                    double force = beta * Vectors.dot(contacts[i], infected);
                    infected[i] = force < 1e-100 ? 0 : force / (1 + force * (1 + 1 / waning));
                }
            }
            boolean endemic = swept.number(run, "r0") > 1;
            assertThat(swept.text(run, "regime"))
                    .as(swept.text(run, "note"))
                    .isEqualTo(endemic ? "endemic" : "disease_free");
            assertThat(swept.number(run, "endemic_count")).isEqualTo(endemic ? 1 : 0);
            for (int i = 0; i < n && endemic; i++) {
                assertThat(swept.number(run, "endemic_I" + i)).isCloseTo(1000 * infected[i], withinPercentage(1e-4));
            }
        }
    }

    /** Allen, Bolker, Lou and Nevai (2007): patches of SIS along a road have one endemic equilibrium if R0 > 1. */
    @ParameterizedTest
    @MethodSource("seeds")
    void patchesWithTravelHaveOneEquilibriumAboveTheThreshold(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = random.nextInt(3, 11);
        StringBuilder compartments = new StringBuilder();
        StringBuilder flows = new StringBuilder();
        for (int i = 0; i < n; i++) {
            compartments.append("S#: 0.99, I#: 0.01, ".replace("#", "" + i));
            flows.append(("S# -> I#: beta*" + random.nextDouble(0.2, 2) + "*S#*I#/(S# + I#), I# -> S#: I#, ")
                    .replace("#", "" + i));
            String road = "S# -> S@: m*S#, S@ -> S#: m*S@, I# -> I@: m*I#, I@ -> I#: m*I@, "
                    .replace("m", "" + logUniform(random, 1e-6, 0.1));
            flows.append(i == 0 ? "" : road.replace("#", "" + i).replace("@", "" + (i - 1)));
        }
        Swept swept = sweep(compartments, numbered("I", n), "flows: [" + flows + "]", "[0.3, 0.8, 1.5, 20]");
        for (int run = 1; run <= swept.size(); run++) {
            boolean endemic = swept.number(run, "r0") > 1;
            assertThat(swept.text(run, "regime"))
                    .as(swept.text(run, "note"))
                    .isEqualTo(endemic ? "endemic" : "disease_free");
            assertThat(swept.number(run, "endemic_count")).isEqualTo(endemic ? 1 : 0);
        }
    }

    /** Bremermann and Thieme (1989): each strain with R0 > 1 has an equilibrium, and the fittest excludes the others. */
    @ParameterizedTest
    @MethodSource("seeds")
    void theFittestStrainExcludesTheOthers(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] fitness = random.doubles(random.nextInt(2, 5), 0.3, 3).toArray();
        double mu = logUniform(random, 1e-5, 0.1);
        StringBuilder compartments = new StringBuilder("S: 1, ");
        StringBuilder flows = new StringBuilder("-> S: %s, S ->: %s*S, ".formatted(mu, mu));
        for (int i = 0; i < fitness.length; i++) {
            double exit = logUniform(random, 0.1, 10);
            compartments.append("I%d: 1e-4, ".formatted(i));
            flows.append(
                    ("S -> I#: beta*" + fitness[i] * exit + "*S*I#, I# ->: " + exit + "*I#, ").replace("#", "" + i));
        }
        Swept swept = sweep(compartments, numbered("I", fitness.length), "flows: [" + flows + "]", "[0.2, 1, 5]");
        for (int run = 1; run <= swept.size(); run++) {
            double beta = swept.number(run, "beta");
            double fittest = beta * Arrays.stream(fitness).max().orElseThrow();
            assertThat(swept.number(run, "endemic_count"))
                    .isEqualTo(Arrays.stream(fitness).filter(r -> beta * r > 1).count());
            assertThat(swept.text(run, "regime")).isEqualTo(fittest > 1 ? "endemic" : "disease_free");
            assertThat(swept.number(run, fittest > 1 ? "endemic_S" : "dfe_S"))
                    .isCloseTo(Math.min(1, 1 / fittest), withinPercentage(1e-8));
        }
    }

    /** Ross and Macdonald's prevalence, with the susceptible hosts, the vectors, both or neither left implicit. */
    @ParameterizedTest
    @MethodSource("seeds")
    void aVectorModelGivesOneAnswerHoweverItIsWritten(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double hosts = logUniform(random, 1, 1e7);
        double vectors = hosts * logUniform(random, 0.5, 50);
        double recovery = logUniform(random, 1e-3, 0.2);
        String people = seed % 2 == 0 ? "(" + hosts + " - X)" : "S";
        String mosquitoes = seed / 2 % 2 == 0 ? "(" + vectors + " - Z)" : "M";
        String bitten = "beta*Z*" + people + "/" + hosts;
        String biting = "beta*X/" + hosts + "*" + mosquitoes;
        Swept swept = sweep(
                "S: %s, X: 0, M: %s, Z: 0".formatted(hosts, vectors),
                List.of("X", "Z"),
                "equations: {S: %s*X - %s, X: %s - %s*X, M: 0.1*Z - %s, Z: %s - 0.1*Z}"
                        .formatted(recovery, bitten, bitten, recovery, biting, biting),
                "[0.001, 0.05, 1]");
        for (int run = 1; run <= swept.size(); run++) {
            double beta = swept.number(run, "beta");
            double squared = beta * beta * vectors / hosts / (0.1 * recovery);
            assertThat(swept.number(run, "r0")).isCloseTo(Math.sqrt(squared), withinPercentage(1e-9));
            assertThat(swept.text(run, "regime")).isEqualTo(squared > 1 ? "endemic" : "disease_free");
            if (squared > 1) {
                assertThat(swept.number(run, "endemic_X"))
                        .isCloseTo(hosts * (squared - 1) / (squared + beta / 0.1), withinPercentage(1e-8));
            }
        }
    }

    /** After stages, an incidence β·S·I^p/(1 + a·I^q) leaves one equation in I, whose changes of sign are counted. */
    @ParameterizedTest
    @MethodSource("seeds")
    void nonlinearIncidenceHasTheZerosOfItsScalarEquation(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double p = List.of(0.5, 0.8, 1.0, 1.5, 2.0).get(random.nextInt(5));
        double q = random.nextInt(1, 4);
        double a = logUniform(random, 0.1, 1e3);
        double waning = logUniform(random, 0.05, 2);
        int stages = random.nextInt(1, 4);
        StringBuilder compartments = new StringBuilder("S: 0.9, I: 0.1, R: 0, ");
        StringBuilder flows = new StringBuilder(
                "S -> E0: beta*S*I^%s/(1 + %s*I^%s), I -> R: I, R -> S: %s*R, ".formatted(p, a, q, waning));
        for (int k = 0; k < stages; k++) {
            compartments.append("E%d: 0, ".formatted(k));
            flows.append("E%d -> %s: 2*E%d, ".formatted(k, k + 1 < stages ? "E" + (k + 1) : "I", k));
        }
        List<String> infected =
                Stream.concat(numbered("E", stages).stream(), Stream.of("I")).toList();
        Swept swept =
                sweep(compartments, infected, "flows: [" + flows + "]", "{from: 0.3, to: 3000, points: 7, scale: log}");
        double held = 1 + stages / 2.0 + 1 / waning;
        for (int run = 1; run <= swept.size(); run++) {
            double beta = swept.number(run, "beta");
            DoublePredicate grows = i -> beta * (1 - held * i) * Math.pow(i, p - 1) > 1 + a * Math.pow(i, q);
            long zeros = IntStream.range(0, 40_000)
                    .filter(k -> grows.test(Math.exp(-k / 1e3)) != grows.test(Math.exp(-(k + 1) / 1e3)))
                    .count();
            assertThat(swept.number(run, "endemic_count"))
                    .as("beta %s %s", beta, swept.text(run, "note"))
                    .isEqualTo(zeros);
        }
    }

    /** Two patches in which infection helps itself. Substituting one equation into the other leaves one in I0 alone. */
    @ParameterizedTest
    @MethodSource("seeds")
    void bistablePatchesHaveTheZerosOfTheirResultant(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double other = random.nextDouble(3, 8);
        double m = logUniform(random, 3e-3, 0.5);
        Swept swept = sweep(
                "I0: 0.5, I1: 0.5",
                numbered("I", 2),
                "equations: {I0: beta*I0^2*(1 - I0) - I0 + %s*(I1 - I0), I1: %s*I1^2*(1 - I1) - I1 + %s*(I0 - I1)}"
                        .formatted(m, other, m),
                "[3, 4.5, 6, 9]");
        for (int run = 1; run <= swept.size(); run++) {
            double beta = swept.number(run, "beta");
            DoublePredicate rises = x -> {
                double y = x + (x - beta * x * x * (1 - x)) / m;
                return other * y * y * (1 - y) - y + m * (x - y) > 0;
            };
            long zeros = IntStream.range(1, 400_000)
                    .filter(k -> rises.test(k / 4e5) != rises.test((k + 1) / 4e5))
                    .count();
            assertThat(swept.number(run, "endemic_count"))
                    .as("beta %s %s", beta, swept.text(run, "note"))
                    .isEqualTo(zeros);
        }
    }

    /**
     * SIS with standard incidence. The share infected is 1 − (γ + b)/(β − α) if that is positive, and the hosts die out if
     * α times it exceeds their growth, whether they would grow for ever or logistically (Busenberg and van den Driessche,
     * 1990).
     */
    @ParameterizedTest
    @MethodSource("seeds")
    void aDeadlyDiseaseEndsItsHostsExactlyWhenItOutrunsTheirGrowth(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double growth = logUniform(random, 1e-3, 0.1);
        double fatal = growth * logUniform(random, 0.5, 5);
        String death = seed % 2 == 0 ? "0.02" : "(0.02 + " + growth + "*(S + I)/1000)";
        Swept swept = sweep(
                "S: 990, I: 10",
                List.of("I"),
                "flows: [-> S: %s*(S + I), S -> I: beta*S*I/(S + I), I -> S: 0.2*I, S ->: %s*S, I ->: (%s + %s)*I]"
                        .formatted(0.02 + growth, death, death, fatal),
                "[0.1, 0.5, 0.8, 1.3, 5]");
        for (int run = 1; run <= swept.size(); run++) {
            double beta = swept.number(run, "beta");
            double share = beta > fatal ? 1 - (0.22 + growth) / (beta - fatal) : -1;
            assertThat(swept.text(run, "regime"))
                    .as("beta %s %s", beta, swept.text(run, "note"))
                    .isEqualTo(share < 0 ? "disease_free" : fatal * share > growth ? "host_extinction" : "endemic");
        }
    }

    private static Swept sweep(CharSequence compartments, List<String> infected, String rates, String betas) {
        return Swept.of(
                "model:\n  compartments: {%s}\n  infected: %s\n  parameters: {beta: 1}\n  %s\nsweep: {beta: %s}\ntime: 0"
                        .formatted(compartments, infected, rates, betas)
                        .replace(", }", "}")
                        .replace(", ]", "]"));
    }

    private static List<String> numbered(String stem, int count) {
        return IntStream.range(0, count).mapToObj(i -> stem + i).toList();
    }

    private static double logUniform(SplittableRandom random, double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }
}
