package episweep.epidemics.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.fit.Fit.Estimate;
import episweep.input.fit.FitProblem;
import episweep.input.job.Jobs;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;

class FitterTest {
    /** Everyone stays susceptible, so I = I0·exp((beta − gamma)·t) and R0 = beta/gamma. */
    private static final String GROWTH = """
            model:
              compartments: {I: 10}
              infected: [I]
              parameters: {contacts: 1, chance: 1, beta: contacts*chance, gamma: 0.2}
              flows: ['-> I': beta*I, 'I ->': gamma*I]
              new_infections: {I: beta*I}
            """;

    private static FitProblem problem(String job, String csv, String observe, String estimate) {
        String text = job + "time: 0\nfit:\n  data: {time: t, csv: \"" + csv.replace("\n", "\\n")
                + "\"}\n  observe: {y: {" + observe + "}}\n  estimate: {" + estimate + "}\n";
        return Jobs.parse(text, "job", Path.of(""), List.of()).fit().orElseThrow();
    }

    private static Fit fit(String job, String csv, String observe, String estimate) {
        return new Fitter(problem(job, csv, observe, estimate), 1).fit(0);
    }

    private static String exact(int days, DoubleUnaryOperator curve) {
        return IntStream.rangeClosed(1, days)
                .mapToObj(t -> t + "," + curve.applyAsDouble(t))
                .collect(Collectors.joining("\n", "t,y\n", ""));
    }

    private static double[] values(Fit fit) {
        return fit.estimates().stream().mapToDouble(Estimate::value).toArray();
    }

    @Test
    void aSteadyRateIsTheMeanCountWithTheIntervalOfItsDeviance() {
        String steady = "model: {compartments: {x: 0}, parameters: {rate: 1}, equations: {x: rate}}\n";
        Fit fit = fit(steady, "t,y\n2,3\n4,9\n6,8", "integral: rate, noise: poisson", "rate: [0, 1000]");
        Estimate rate = fit.estimates().get(0);
        assertThat(rate.value()).isCloseTo(20.0 / 6, within(1e-3));
        for (double end : new double[] {rate.low(), rate.high()}) {
            assertThat(2 * (20 * Math.log(20 / (6 * end)) + 6 * end - 20)).isCloseTo(3.841459, within(0.002));
        }
        PoissonDistribution counts = new PoissonDistribution(20.0 / 3);
        double expected =
                IntStream.of(3, 9, 8).mapToDouble(counts::logProbability).sum();
        assertThat(fit.logLikelihood()).isCloseTo(expected, within(1e-5));
        assertThat(fit.aic()).isCloseTo(2 - 2 * expected, within(1e-4));
        assertThat(fit.converged()).isTrue();
        assertThat(fit.note()).isEmpty();
    }

    /** The logarithms lie on a line through the origin, whose slope has the standard error sd/√Σt². */
    @Test
    void r0KeepsItsIntervalWhereOnlyAProductIsKnown() {
        Fit fit = fit(
                GROWTH,
                exact(4, t -> 10 * Math.exp(0.3 * t)),
                "value: I, noise: lognormal, sd: 0.1",
                "contacts: [1, 100], chance: [0.01, 1]");
        assertThat(fit.estimates()).extracting(Estimate::isIdentifiable).containsExactly(false, false, true);
        assertThat(fit.estimates().get(0).note()).contains("trades against chance");
        assertThat(fit.estimates().get(2).high()).isCloseTo((0.5 + 1.959964 * 0.1 / Math.sqrt(30)) / 0.2, within(1e-3));
        assertThat(fit.note()).contains("do not identify contacts and chance");
    }

    @Test
    void aGrowthRateAloneDoesNotIdentifyR0() {
        Fit fit = fit(
                GROWTH,
                exact(4, t -> 10 * Math.exp(0.3 * t)),
                "value: I, noise: lognormal, sd: 0.1",
                "beta: [0.01, 10], gamma: [0.1, 1]");
        assertThat(fit.estimates())
                .allSatisfy(estimate -> assertThat(new double[] {estimate.low(), estimate.high()})
                        .containsOnly(Double.NaN));
    }

    @Test
    void anInitialValueAndTheDateAndValueOfAChangeAreRecovered() {
        String changing = """
                model:
                  start: 2021-05-01
                  compartments: {x: 1}
                  parameters: {day: 1, later: 0}
                  series: {rate: {times: [0, day], values: [0.3, later]}}
                  equations: {x: rate*x}
                """;
        Fit fit = fit(
                changing,
                exact(15, t -> 7 * Math.exp(0.3 * Math.min(t, 8.4) - 0.1 * Math.max(0, t - 8.4))),
                "value: x, noise: lognormal, sd: 0.02",
                "x: [0.01, 1e4], day: [2021-05-02, 2021-06-30], later: [-1, 1]");
        assertThat(values(fit)).containsExactly(new double[] {7, 8.4, -0.1}, within(1e-3));
        assertThat(fit.estimates()).allMatch(Estimate::isIdentifiable);
    }

    @Test
    void eachElementOfAnArrayIsEstimated() {
        String groups = """
                model:
                  dimensions: {age: [young, old]}
                  compartments: {'x[age]': [100, 50]}
                  parameters: {'decay[age]': 1}
                  equations: {'x[age]': '-decay[age]*x[age]'}
                """;
        Fit fit = fit(
                groups,
                exact(12, t -> 100 * Math.exp(-0.1 * t) + 50 * Math.exp(-0.9 * t)),
                "value: sum(x), noise: normal, sd: 0.1",
                "'decay[age]': [0.001, 10]");
        assertThat(fit.estimates()).extracting(Estimate::name).containsExactly("decay[young]", "decay[old]");
        assertThat(values(fit)).containsExactly(new double[] {0.1, 0.9}, within(1e-4));
    }

    @Test
    void aLagIsRecovered() {
        String delayed =
                "model: {compartments: {x: 0, z: 0}, parameters: {lag: 1}, equations: {x: 1, z: 'x(t - lag)'}}\n";
        Fit fit = fit(
                delayed,
                exact(6, t -> Math.pow(Math.max(0, t - 2.5), 2) / 2),
                "value: z, noise: normal, sd: 0.01",
                "lag: [0.5, 5]");
        assertThat(values(fit)).containsExactly(new double[] {2.5}, within(1e-3));
    }

    @Test
    void whatTheLikelihoodIgnoresIsSaidToBeArbitrary() {
        Fit fit = fit(GROWTH + "parameters: {idle: 1}\n", "t,y\n1,20", "value: I, noise: poisson", "idle: [0, 9]");
        assertThat(fit.estimates().get(0).note()).contains("arbitrary");
        assertThat(fit.estimates()).noneMatch(Estimate::isIdentifiable);
    }

    @Test
    void poissonNoiseOnOverdispersedCountsGetsAWarning() {
        String counts = "t,y\n1,5\n2,60\n3,12\n4,110\n5,30\n6,240";
        assertThat(fit(GROWTH, counts, "value: I, noise: poisson", "beta: [0.01, 10]")
                        .note())
                .contains("overdispersed", "negative_binomial");
    }

    @Test
    void aModelOfTheWrongShapeGetsAWarning() {
        String wavy = exact(60, t -> 10 * Math.exp(0.05 * t + Math.sin(t / 4)));
        assertThat(fit(GROWTH, wavy, "value: I, noise: lognormal, sd: 0.7", "beta: [0.01, 10]")
                        .note())
                .contains("long runs");
    }

    @Test
    void dataThatNoPointCanExplainAreNamed() {
        Fit fit = fit(GROWTH, "t,y\n1,20", "value: 0*I, noise: poisson", "beta: [0.01, 10]");
        assertThat(fit.converged()).isFalse();
        assertThat(values(fit)).containsOnly(Double.NaN);
        assertThat(fit.note()).contains("the model gives 0 for \"y\" at t = 1, where the data have 20");
    }

    /** The counts are drawn around the closed form of a logistic epidemic. bench/fit/coverage.py is the long version. */
    @Test
    void ninetyFivePercentOfTheIntervalsHoldTheTruth() {
        int sets = 100;
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("set,t,y");
        for (int set = 0; set < sets; set++) {
            for (int t = 4; t <= 24; t += 4) {
                double infected = 600 / (1 + (600 / 5.0 - 1) * Math.exp(-0.3 * t));
                csv.append("\ns" + set + "," + t + ","
                        + new PoissonDistribution(null, infected, 1e-12, 10_000)
                                .inverseCumulativeProbability(random.nextDouble()));
            }
        }
        String sis = """
                model:
                  compartments: {S: 1000 - I0, I: I0}
                  infected: [I]
                  parameters: {beta: 1, gamma: 1, I0: 5}
                  flows: ['S -> I': beta*S*I/1000, 'I -> S': gamma*I]
                table: {csv: "set%s"}
                """.formatted(
                        IntStream.range(0, sets).mapToObj(set -> "\\ns" + set).collect(Collectors.joining()));
        Fitter fitter = new Fitter(
                problem(sis, csv.toString(), "value: I, noise: poisson", "beta: [0.05, 2], gamma: [0.01, 2]"), 1);
        List<Fit> fits = IntStream.range(0, sets).mapToObj(fitter::fit).toList();
        double[] truth = {0.5, 0.2, 2.5};
        for (int k = 0; k < truth.length; k++) {
            int index = k;
            long held = fits.stream()
                    .map(fit -> fit.estimates().get(index))
                    .filter(estimate -> estimate.low() < truth[index] && truth[index] < estimate.high())
                    .count();
            // Chance leaves a true 95% outside these limits about once in a hundred times.
            assertThat(held).isBetween(89L, 99L);
        }
        assertThat(fits).allMatch(Fit::converged);
    }
}
