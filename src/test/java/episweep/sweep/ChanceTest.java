package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.input.text.InputException;
import episweep.output.csv.Csv;
import episweep.sweep.table.Rows;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replicates against exact distributions. A mean may be off by four standard errors. */
class ChanceTest {
    private static final String SIR = """
            model:
              compartments: {S: 198, I: 2, R: 0}
              infected: [I]
              parameters: {beta: 0.4, gamma: 0.2}
              flows:
                - S -> I: beta*S*I/200
                - I -> R: gamma*I
            time: 5000
            """;

    private static double[] column(Swept swept, String name) {
        return IntStream.rangeClosed(1, swept.size())
                .mapToDouble(run -> swept.number(run, name))
                .toArray();
    }

    private static void assertMean(double[] values, double expected) {
        double mean = Arrays.stream(values).average().orElseThrow();
        double squares = Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum();
        assertThat(mean).isCloseTo(expected, within(4 * Math.sqrt(squares) / values.length));
    }

    private static void assertMean(Swept swept, String name, DoubleUnaryOperator function, double expected) {
        assertMean(Arrays.stream(column(swept, name)).map(function).toArray(), expected);
    }

    private static void assertMoments(Swept swept, String name, double mean, double variance) {
        assertMean(column(swept, name), mean);
        assertMean(swept, name, x -> (x - mean) * (x - mean), variance);
    }

    private static Job job(String text) {
        return Jobs.parse(text, "test.yaml", Path.of("."), List.of());
    }

    /** The arrivals of the pulse are Poisson with the mean 5·√π, however busy another compartment is. */
    @Test
    void leapsDoNotSmearANarrowPulse() {
        Swept swept = Swept.of("""
                model:
                  compartments: {X: 100000, Y: 0}
                  flows:
                    - -> X: 100000
                    - X ->: X
                    - -> Y: 500*exp(-((t - 0.23)/0.01)^2)
                stochastic: {replicates: 4000, method: leap}
                time: 1
                """);
        assertMean(column(swept, "final_Y"), 5 * Math.sqrt(Math.PI));
    }

    private static String lines(Rows rows) {
        return new String(Csv.lines(rows), StandardCharsets.UTF_8);
    }

    /** The chance of passing through each state of the embedded chain, from the start down to no infected. */
    @Test
    void theFinalSizeIsThatOfTheEmbeddedChain() {
        double[][] chance = new double[199][202];
        chance[198][2] = 1;
        double mean = 0;
        double square = 0;
        for (int s = 198; s >= 0; s--) {
            double infection = 0.002 * s / (0.002 * s + 0.2);
            for (int i = 200; i > 0; i--) {
                chance[s][i - 1] += chance[s][i] * (1 - infection);
                chance[Math.max(0, s - 1)][i + 1] += chance[s][i] * infection;
            }
            mean += chance[s][0] * (198 - s);
            square += chance[s][0] * (198 - s) * (198 - s);
        }
        Swept swept = Swept.of(SIR + "stochastic: {replicates: 4000}");
        assertMoments(swept, "total_infections", mean, square - mean * mean);
        assertThat(swept.texts("outcome")).containsOnly("disease_free");
        assertThat(swept.number(7, "total_infections")).isEqualTo(198 - swept.number(7, "final_S"));
        assertThat(swept.number(7, "replicate")).isEqualTo(7);
    }

    /** Arrivals at a rate that changes are Poisson, with its integral as their mean. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exact | 0.3*(1 - cos(pi*t))                   | 3
            exact | 200*exp(-((t - 7)/0.01)^2)            | 3.5449077
            exact | if(mod(t, 2) < 0.001, 600, 0)         | 3
            exact | ramp + steps                          | 37.5
            exact | exp(-t*K)                             | 0.5
            exact | K/(K + t)                             | 3.5835189
            exact | if(t > K, 1, 0)                       | 8
            leap  | 1e5*(1 - cos(pi*t))*if(t < 4, 1, 0.5) | 7e5
            """)
    void arrivalsFollowARateThatChanges(String method, String rate, double mean) {
        Swept swept = Swept.of("""
                model:
                  compartments: {X: 0, K: 2}
                  series:
                    ramp: {times: [0, 2, 4], values: [0, 3, 0], interpolation: linear}
                    steps: {times: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9.5], values: [0, 1, 2, 3, 4, 5, 6, 7, 0, 7]}
                  flows:
                    - -> X: %s
                stochastic: {replicates: %d, method: %s}
                time: 10
                """.formatted(rate, method.equals("leap") ? 40 : 2000, method));
        assertMoments(swept, "final_X", mean, mean);
    }

    @Test
    void outputsAreThoseOfTheOneDeath() {
        Swept swept = Swept.of("""
                model:
                  compartments: {X: 1}
                  parameters: {day: 0.5}
                  flows:
                    - X ->: X
                outputs:
                  death: {first_time: X == 0}
                  lived: {integral: X}
                  discounted: {integral: exp(-t)*X}
                  alive: {value: X, at: day}
                  fewest: {lowest: X + 3}
                  hump: {peak: X*t*exp(-t)}
                  top: {peak_time: X*t*exp(-t)}
                  late: {first_time: X > 0 and t >= 2}
                stochastic: {replicates: 200}
                time: 50
                """);
        assertMoments(swept, "death", 1, 1);
        for (int run = 1; run <= swept.size(); run++) {
            double death = swept.number(run, "death");
            double top = Math.min(1, death);
            assertThat(swept.number(run, "lived")).isCloseTo(death, within(1e-12));
            assertThat(swept.number(run, "discounted")).isCloseTo(1 - Math.exp(-death), within(1e-9));
            assertThat(swept.number(run, "alive")).isEqualTo(death > 0.5 ? 1 : 0);
            assertThat(swept.number(run, "fewest")).isEqualTo(3);
            assertThat(swept.number(run, "hump")).isCloseTo(top * Math.exp(-top), within(1e-12));
            assertThat(swept.number(run, "top")).isCloseTo(top, within(1e-7));
            assertThat(swept.text(run, "late")).isEqualTo(death > 2 ? "2.0" : "");
        }
    }

    @Test
    void anEventKeepsItsMeanAndLosesNobody() {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 5, V: 0, W: 2.25}
                  flows:
                    - S -> V: 0
                  events:
                    - {every: 1, from: 1, until: 2, set: {S: 0.7*S, V: V + 0.3*S}}
                stochastic: {replicates: 2000}
                outputs: {total: {final: S + V}}
                time: 5
                """);
        assertThat(column(swept, "total")).containsOnly(5);
        assertThat(column(swept, "final_W")).containsOnly(2, 3);
        assertMean(column(swept, "final_S"), 5 * 0.49);
        assertMean(column(swept, "final_W"), 2.25);
    }

    @ParameterizedTest
    @CsvSource({"exact, 20", "leap, 2000000"})
    void aConditionFiresAtTheVeryJumpThatMeetsIt(String method, int cap) {
        Swept swept = Swept.of("""
                model:
                  compartments: {X: 5}
                  parameters: {birth: 1, stopped: 0}
                  flows:
                    - -> X: birth*X
                  events:
                    - {when: X >= %d, set: {birth: 0, stopped: t}}
                stochastic: {replicates: 300, method: %s}
                outputs: {stop: {final: stopped}}
                time: 40
                """.formatted(cap, method));
        assertThat(column(swept, "final_X")).containsOnly(cap);
        assertMean(
                column(swept, "stop"),
                IntStream.range(5, cap).mapToDouble(n -> 1.0 / n).sum());
    }

    @ParameterizedTest
    @CsvSource({"exact, 30", "leap, 3000000"})
    void aFlowWaitsForItsSourceAndExitsKeepTheirShares(String method, int people) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: n, A: 0, B: 0}
                  parameters: {n: %d}
                  flows:
                    - S -> A: n
                    - B -> S: -3*n*(S > 0)
                stochastic: {replicates: 300, method: %s}
                time: 3
                """.formatted(people, method));
        assertThat(column(swept, "final_S")).containsOnly(0);
        assertMoments(swept, "final_A", people / 4.0, people * 3 / 16.0);
    }

    /** Kendall (1948): the mean, the variance and the chance of extinction of a linear birth and death process. */
    @Test
    void leapsKeepTheGrowthAndTheEarlyChanceOfDyingOut() {
        String model = """
                model:
                  compartments: {X: %d}
                  flows:
                    - -> X: 2*X
                    - X ->: X
                stochastic: {replicates: 600, method: leap}
                time: %d
                """;
        assertMean(Swept.of(model.formatted(1, 12)), "final_X", x -> x == 0 ? 1 : 0, 0.5);
        double growth = Math.exp(3);
        assertMoments(Swept.of(model.formatted(10_000, 3)), "final_X", 1e4 * growth, 3e4 * growth * (growth - 1));
    }

    @Test
    void rowsWithinALeapHaveThePoissonNoise() {
        Rows course = Swept.of("""
                model:
                  compartments: {X: 0}
                  flows:
                    - -> X: 1000
                stochastic: {replicates: 1, method: leap}
                trajectories: {every: 0.05}
                time: 100
                """).tables().get(1);
        int x = Swept.index(course, "X");
        double[] gains = IntStream.range(1, course.size())
                .mapToDouble(row -> course.number(row, x) - course.number(row - 1, x))
                .toArray();
        assertMean(Arrays.stream(gains).map(gain -> (gain - 50) * (gain - 50)).toArray(), 50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void neitherBlocksNorMeasurementsChangeAReplicate(String method) {
        String plain = SIR.replace("198", "19998").replace("200", "20000").replace("5000", "200")
                + "sweep: {beta: [0.3, 0.4]}\nstochastic: {replicates: 5, seed: 3, method: " + method + "}\n";
        Sweep sweep = new Sweep(job(ResolvedJob.text(job(plain))));
        Swept whole = Swept.of(plain);
        assertThat(lines(sweep.compute(0, 3).get(0)) + lines(sweep.compute(3, 7).get(0)))
                .isEqualTo(lines(whole.results()));
        assertThat(Swept.of(plain.replace("seed: 3", "seed: 4")).texts("extinction_time"))
                .doesNotContainAnyElementsOf(whole.texts("extinction_time").stream()
                        .filter(time -> !time.isEmpty())
                        .toList());

        Swept measured = Swept.of(plain + """
                outputs: {turn: {first_time: r_effective < 1}, counted: {integral: new_infections/2}}
                trajectories: {every: 20, columns: {cases: {integral: new_infections}, rt: {value: r_effective}}}
                """);
        for (String name : List.of("final_R", "peak_time", "extinction_time")) {
            assertThat(measured.texts(name)).isEqualTo(whole.texts(name));
        }
        assertThat(measured.number(9, "counted")).isEqualTo(whole.number(9, "total_infections") / 2);
        Rows course = measured.tables().get(1);
        for (int row = 1; row < course.size(); row++) {
            double susceptible = course.number(row, Swept.index(course, "S"));
            int run = (int) course.number(row, 0);
            double number = course.number(row, Swept.index(course, "rt"));
            assertThat(number).isCloseTo(whole.number(run, "beta") * susceptible / 4000, within(1e-12));
            assertThat(number < 1).isEqualTo(course.number(row, 1) >= measured.number(run, "turn"));
            if (course.number(row, 1) > 0) {
                assertThat(course.number(row, Swept.index(course, "cases")))
                        .isEqualTo(course.number(row - 1, Swept.index(course, "S")) - susceptible);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2    | 0.5*S*I/100         | I -> R: 0.25*I | 0.75
            1.5  | 0.5*S*I/100         | I -> R: 0.25*I | 0.625
            2    | 0.25*S*I/100        | I -> R: 0.25*I | 0
            1    | 0.25001*S*I/100     | I -> R: 0.25*I | 0.000039998400064
            1    | S*(1 - exp(-I/100)) | I -> R: 0.25*I | 0.75
            1    | S*(I + 1)/100       | I -> R: 0.25*I | 0.75
            1    | S*I/100             | R -> S: R      | 1
            1    | S*I^0.8/100         | I -> R: 0.25*I |
            1    | S*I/100             | I -> R: I + 2  |
            """)
    void theChanceOfAnOutbreakIsWhittlesFormula(String cases, String incidence, String exit, Double expected) {
        Swept swept = Swept.of("""
                model:
                  compartments: {S: 100, I: %s, R: 0}
                  infected: [I]
                  flows:
                    - S -> I: %s
                    - %s
                stochastic: {replicates: 1}
                time: 0
                """.formatted(cases, incidence, exit));
        if (expected == null) {
            assertThat(swept.text(1, "outbreak_probability")).isEmpty();
            assertThat(swept.text(1, "note")).contains("outbreak_probability is empty");
        } else {
            assertThat(swept.number(1, "outbreak_probability")).isCloseTo(expected, within(2e-12));
        }
    }

    /** With n stages, one case has a negative binomial number of offspring, and q = (1 + R·(1 − q)/n)⁻ⁿ. */
    @Test
    void stagesAndSolvingEnterTheBranchingProcessAndTheReplicates() {
        Swept swept = Swept.of("""
                model:
                  dimensions: {stage: {from: 1, to: 3}}
                  compartments:
                    S: 100000
                    I[stage]: [1, 0, 0]
                  infected: [I]
                  parameters: {beta: 1}
                  flows:
                    - S -> I[first]: beta*S*sum(I)/100000
                    - I[stage] -> I[stage + 1]: 3*I[stage]
                    - I[last] ->: 3*I[last]
                  events: [{when: sum(I) > 30, set: {S: 0}}]
                solve: {vary: beta, between: [0, 5], so_that: r_initial = 2}
                outputs: {major: {final: S == 0}}
                stochastic: {replicates: 1500}
                time: 100
                """);
        double extinct = 0;
        for (int generation = 0; generation < 200; generation++) {
            extinct = Math.pow(1 + 2 * (1 - extinct) / 3, -3);
        }
        assertThat(swept.number(1500, "beta")).isCloseTo(2, within(1e-9));
        assertThat(swept.number(1500, "outbreak_probability")).isCloseTo(1 - extinct, within(1e-9));
        assertThat(swept.text(1, "note")).contains("as they are at t = 0");
        assertMean(column(swept, "major"), 1 - extinct);
    }

    @Test
    void aReplicateThatCannotGoOnSaysWhy() {
        String withEvent = SIR.replace("  flows:", "  events: [{at: 0, set: {S: S - 199}}]\n  flows:");
        Swept swept = Swept.of(withEvent + "stochastic: {replicates: 1}");
        assertThat(swept.text(1, "outcome")).isEqualTo("failed");
        assertThat(swept.text(1, "note")).startsWith("an event drives \"S\" below zero at t = 0");
        assertThat(Swept.of(SIR.replace("gamma*I", "gamma*I/(I - 2)^2") + "stochastic: {replicates: 1}")
                        .text(1, "note"))
                .startsWith("the rate of \"I -> R\" is not finite at t = 0");
    }

    @Test
    void anExactJobOfHoursNamesLeapBeforeItStarts() {
        String country = SIR.replace("198", "4e7").replace("200", "4e7");
        assertThat(new Sweep(job(country + "stochastic: {replicates: 100000}")).forewarning())
                .hasValueSatisfying(warning -> assertThat(warning).contains("hours", "leap"));
        assertThat(new Sweep(job(SIR + "stochastic: {replicates: 100000}")).forewarning())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            S: 198, I: 2    | S: 0.99, I: 0.01                                              | initial values are shares
            gamma*I         | gamma*I(t - 2)                                                | delays cannot be run
            replicates: 5   | replicates: 0                                                 | at least 1
            replicates: 5   | replicates: 5, method: tau                                    | no method "tau"
            replicates: 5   | 'replicates: 5, reactions: [{rate: gamma*I, change: {I: -1}}]' | do not add up
            time: 5000      | 'time: 9\\ncontrol: {controls: {beta: [0, 1]}, minimize: I}'  | "control" cannot be combined
            """)
    void whatCannotRunIsRefusedByName(String written, String instead, String message) {
        String text = (SIR + "stochastic: {replicates: 5}").replace(written, instead.replace("\\n", "\n"));
        assertThatThrownBy(() -> Swept.of(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void equationsRunOnlyWithTheirReactions() {
        String model = "model: {compartments: {X: 0}, equations: {X: 6}}\ntime: 2\n";
        assertThatThrownBy(() -> Swept.of(model + "stochastic: {replicates: 5}"))
                .hasMessageContaining("write it with flows");
        Job batches = job(model + "stochastic: {replicates: 1000, reactions: [{rate: 2, change: {X: 3}}]}");
        assertMoments(Swept.of(job(ResolvedJob.text(batches))), "final_X", 12, 36);
    }
}
