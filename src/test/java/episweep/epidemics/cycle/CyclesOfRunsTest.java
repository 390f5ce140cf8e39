package episweep.epidemics.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Swept;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class CyclesOfRunsTest {
    private static Swept swept(String model) {
        return Swept.of("model:\n" + model.indent(2) + "cycles: true\ntime: 0\n");
    }

    private static void assertClose(Swept swept, String column, double expected) {
        assertThat(swept.number(1, column)).as(swept.text(1, "note")).isCloseTo(expected, withinPercentage(1e-3));
    }

    /** x′ = −(β − 1)·x(t − τ) has its Hopf point at τ = π/(2·(β − 1)). */
    @Test
    void theTableOfADelayModelSaysThatItsCyclesAreNotFollowed() {
        Job job = Jobs.parse(
                "model: src/test/resources/episweep/bifurcation/delayed.yaml\nsweep: {tau: {from: 5, to: 8, points: 2}}\ncycles: true\ntime: 0",
                "job",
                Path.of("."),
                List.of());
        Swept table = new Swept(new BifurcationTable(job, message -> {}).compute(0, 1));
        assertThat(table.texts("kind")).containsExactly("unresolved", "hopf");
        assertThat(table.text(1, "note")).contains("delays are not followed");
        assertThat(table.number(2, "tau")).isCloseTo(2 * Math.PI, withinPercentage(1e-4));
    }

    /** The same model, at the delay where its growth rate at rest is 0.005. Near the Hopf point the period is about 4τ. */
    @Test
    void aJobThatSolvesFindsTheCycleOfItsSolution() {
        Swept swept = Swept.of("""
                model: src/test/resources/episweep/bifurcation/delayed.yaml
                solve: {vary: tau, between: [6, 8], so_that: endemic_growth = 0.005}
                cycles: true
                time: 0
                """);
        assertThat(swept.number(1, "cycle_period")).isCloseTo(4 * swept.number(1, "tau"), withinPercentage(5));
    }

    /** Aron and Schwartz (1984) have yearly waves, then periods of two and four years, and chaos at a swing of 0.28. */
    @Test
    void forcedMeaslesDoublesItsWayToChaos() throws IOException {
        String job = Files.readString(Path.of("jobs/seasonal.yaml"))
                .replace("{from: 0, to: 0.28, points: 15}", "[0, 0.05, 0.2, 0.26, 0.28]");
        Swept swept = Swept.of(job);
        assertThat(swept.texts("cycle_period")).containsExactly("", "1.0", "2.0", "4.0", "");
        assertThat(swept.text(1, "note")).contains("comes to rest");
        assertThat(swept.text(5, "note")).contains("no cycle: none was found");
    }

    /**
     * I′ = I·(1 − I) between pulses that halve it. So 1/I − 1 falls by the factor q = exp(−2) in a period, and the cycle
     * starts at 1/I = 2·(1 − q)/(1 − 2q).
     */
    @Test
    void aPulsedCycleHasItsClosedForm() {
        Swept swept = swept("""
                compartments: {S: 1.9, I: 0.1}
                infected: [I]
                flows:
                  - S -> I: S*I
                  - I -> S: I
                events:
                  - {every: 2, from: 0.7, set: {I: I/2, S: S + I/2}}
                """);
        double q = Math.exp(-2);
        double low = (1 - 2 * q) / (2 * (1 - q));
        assertClose(swept, "cycle_period", 2);
        assertClose(swept, "cycle_low", low);
        assertClose(swept, "cycle_high", 2 * low);
        assertClose(swept, "cycle_multiplier", 2 * q);
    }

    /** Logistic growth from 0.1 to 0.5 takes log 9, and I′ = −I·(0.5 + I) takes 2·log 3 to come back. */
    @Test
    void measuresThatComeAndGoWithTheCasesMakeACycle() {
        Swept swept = swept("""
                compartments: {S: 1.99, I: 0.01}
                infected: [I]
                parameters: {extra: 0}
                flows:
                  - S -> I: S*I
                  - I -> S: (1 + extra)*I
                events:
                  - {when: I > 0.5, set: {extra: 1.5}}
                  - {when: I < 0.1, set: {extra: 0}}
                """);
        assertClose(swept, "cycle_period", 2 * Math.log(9));
        assertClose(swept, "cycle_low", 0.1);
        assertClose(swept, "cycle_high", 0.5);
    }

    /** The answers are from SciPy, by the method of steps. */
    @Test
    void immunityOfFixedLengthMakesACycle() {
        Swept swept = swept("""
                compartments: {S: 0.91, I: 0.01, R: 0.08}
                infected: [I]
                flows:
                  - S -> I: 3*S*I
                  - I -> R: I
                  - R -> S: I(t - 8)
                """);
        assertClose(swept, "cycle_period", 12.510201);
        assertClose(swept, "cycle_low", 0.0031989969);
        assertClose(swept, "cycle_high", 0.26824909);
    }

    /** The slower strain dies out. The other is logistic, with the multiplier exp(−2π); the loser's is exp(−2π·0.1). */
    @Test
    void aStrainThatIsExcludedLeavesItsMultiplier() {
        Swept swept = swept("""
                compartments: {S: 0.98, I: 0.01, J: 0.01}
                infected: [I, J]
                flows:
                  - S -> I: 2*(1 + 0.3*cos(t))*S*I
                  - S -> J: 1.8*(1 + 0.3*cos(t))*S*J
                  - I -> S: I
                  - J -> S: J
                """);
        assertClose(swept, "cycle_period", 2 * Math.PI);
        assertClose(swept, "cycle_multiplier", Math.exp(-0.2 * Math.PI));
    }
}
