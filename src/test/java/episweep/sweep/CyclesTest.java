package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CyclesTest {
    private static List<String> outcomes(String model, String rest) {
        return Swept.of("model: src/test/resources/episweep/bifurcation/" + model + "\n" + rest)
                .texts("outcome");
    }

    /** The Hopf points are at 1.0467 and 1.1530, and a wave takes about 450. */
    @Test
    void cycleIsToldFromASpiralThatLosesLessThanOnePercentInAWave() {
        assertThat(outcomes("staged.yaml", "sweep: {beta: [1.1, 1.14, 1.155, 1.16, 1.3]}\ntime: 300000"))
                .containsExactly("oscillating", "oscillating", "transient", "transient", "endemic");
    }

    @Test
    void runOnItsWayToACycleIsTransient() {
        assertThat(outcomes("staged.yaml", "time: 3000")).containsExactly("transient");
        String besideTheEquilibrium =
                "set: {S: 0.90909, I: 0.000153, R1: 0.030252, R2: 0.030252, R3: 0.030253}\ntime: 20000";
        assertThat(outcomes("staged.yaml", besideTheEquilibrium)).containsExactly("transient");
    }

    /** Between these waves the infected fall far below the level of extinction. */
    @Test
    void cycleWithSharpPeaksAndDeepTroughsIsFound() {
        assertThat(outcomes("zoo.yaml", "set: {phi: 0, mu: 1e-5, v: 100, w: 0.002, d: 0, beta: 0.3}\ntime: 40000"))
                .containsExactly("oscillating");
    }

    /** The Hopf point is at a lag of 2π. */
    @Test
    void delayModelCyclesBeyondItsHopfPoint() {
        assertThat(outcomes("delayed.yaml", "sweep: {tau: [5, 6.28, 6.5]}\ntime: 3000"))
                .containsExactly("endemic", "transient", "oscillating");
    }

    @Test
    void neutralCycleOfLotkaAndVolterraCounts() {
        String job = """
                model:
                  compartments: {S: 2, I: 1}
                  infected: [I]
                  equations: {S: S - S*I, I: S*I - I}
                time: 100
                """;
        assertThat(Swept.of(job).texts("outcome")).containsExactly("oscillating");
    }

    @Test
    void measlesSpiralsInSlowlyAndNeverCounts() {
        String job = """
                model:
                  compartments: {S: 0.07, I: 0.0001}
                  infected: [I]
                  parameters: {beta: 2, mu: 1/25550}
                  equations: {S: mu - mu*S - beta*S*I, I: beta*S*I - (1/7 + mu)*I}
                sweep: {beta: {from: 0.5, to: 4, points: 8}, mu: [1e-5, 4e-5]}
                time: 36500
                """;
        assertThat(Swept.of(job).texts("outcome")).contains("transient").doesNotContain("oscillating");
    }
}
