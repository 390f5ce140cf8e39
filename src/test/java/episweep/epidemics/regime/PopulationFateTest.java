package episweep.epidemics.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Swept;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Populations that are closed, grow or die out, and equilibria that a condition holds, against closed forms. */
class PopulationFateTest {
    private static Swept sweep(String compartments, String infected, String flows, String rest) {
        return Swept.of(
                "model:\n  compartments: {%s}\n  infected: [%s]\n  parameters: {beta: 1}\n  flows:\n    - %s\n%s"
                        .formatted(compartments, infected, flows.replaceAll(", (?=\\w* ?->)", "\n    - "), rest));
    }

    @Test
    void spilloverIntoAClosedPopulationBurnsOut() {
        Swept swept = sweep("S: 1000, I: 0, R: 0", "I", "S -> I: (beta*I/1000 + 0.01)*S, I -> R: 0.5*I", "time: 5000");
        assertThat(swept.texts("regime")).containsExactly("outbreak");
        assertThat(swept.texts("outcome")).containsExactly("disease_free");
        assertThat(swept.number(1, "endemic_count")).isZero();
    }

    @Test
    void relapseKeepsAClosedPopulationEndemicWithNoSusceptiblesLeft() {
        Swept swept = sweep(
                "S: 99, E: 0, I: 1, R: 0",
                "E, I, R",
                "S -> E: beta*S*I/100, E -> I: E, I -> R: 0.3*I, R -> I: 0.1*R",
                "time: 500");
        assertThat(swept.texts("regime")).containsExactly("endemic");
        assertThat(swept.texts("outcome")).containsExactly("endemic");
        assertThat(swept.number(1, "endemic_I")).isCloseTo(25, within(1e-10));
        assertThat(swept.number(1, "endemic_S")).isZero();
    }

    /** Without the deaths this leaky vaccine has a backward bifurcation, and the shares keep it. */
    @Test
    void belowTheThresholdALargeOutbreakCanStillEndItsHosts() {
        Swept swept = sweep(
                "S: 9000, I: 1000, V: 0",
                "I",
                "S -> I: beta*S*I/(S + I + V), V -> I: 0.1*beta*V*I/(S + I + V), S -> V: 0.01*S, I -> S: 0.1*I, I ->: 0.001*I",
                "sweep: {beta: [0.05, 0.5]}\ntime: 30000");
        assertThat(swept.number(2, "r0")).isCloseTo(0.05 / 0.101, within(1e-12));
        assertThat(swept.number(2, "final_S") + swept.number(2, "final_I") + swept.number(2, "final_V"))
                .isLessThan(1e-3);
        assertThat(swept.texts("regime")).containsExactly("disease_free", "bistable");
    }

    /** Piqueira and Araujo (2009): the protected only gain members, so the infected cannot last. */
    @Test
    void anEquilibriumThatLacksSomethingPresentMakesNoCycle() {
        Swept swept = sweep(
                "S: 74, I: 25, R: 0, A: 1",
                "I",
                "S -> I: 0.3*beta*S*I, I -> R: 9*I, R -> S: 0.8*R, I -> A: 0.25*I*A",
                "time: 0");
        assertThat(swept.texts("regime")).containsExactly("outbreak");
    }

    @Test
    void aDiseaseThatSpreadsOnceAntibodiesHaveWanedIsAnOutbreak() {
        Swept swept = sweep(
                "T: 1e6, I: 0, V: 1000, A: 2000",
                "I, V",
                "T -> I: 1e-6*beta*T*V, I ->: I, -> V: 20*I, V ->: (5 + 0.01*A)*V, A ->: 0.2*A",
                "sweep: {beta: [0.2, 1]}\ntime: 200");
        assertThat(swept.number(2, "r0")).isCloseTo(20.0 / 25, within(1e-12));
        assertThat(swept.number(2, "final_T")).isLessThan(1e5);
        assertThat(swept.texts("regime")).containsExactly("disease_free", "outbreak");
        assertThat(swept.text(2, "note")).contains("\"A\"");
    }

    /** Daley and Kendall (1964): about 20.3% never hear the rumour. */
    @Test
    void aRumourThatOnlyContactsStifleBurnsOut() {
        Swept swept = sweep("X: 0.999999, Y: 0.000001, Z: 0", "Y", "X -> Y: beta*X*Y, Y -> Z: Y*(Y + Z)", "time: 200");
        assertThat(swept.texts("regime")).containsExactly("outbreak");
        assertThat(swept.number(1, "final_X")).isCloseTo(0.2032, within(1e-4));
    }

    @Test
    void aReservoirThatInfectsNobodyCanHoldThePathogen() {
        Swept swept = sweep(
                "S: 9990, I: 10, B: 0",
                "I, B",
                "-> S: 1, S -> I: 1e-5*beta*S*I, S ->: 1e-4*S, I ->: 0.2*I, -> B: 10*I + 0.04*B*(1 - B/1e6), B ->: 0.03*B",
                "time: 0");
        assertThat(swept.texts("regime")).containsExactly("endemic");
        assertThat(swept.number(1, "endemic_B")).isCloseTo(250_000, withinPercentage(1e-8));
    }

    @Test
    void aRateOfVaccinationThatStartsAtZeroIsNoThreshold() {
        Job job = Jobs.parse("""
                model:
                  compartments: {S: 10000, I: 200, A: 0, V: 0}
                  infected: [I, A]
                  parameters: {mu: 1/70, psi: 0}
                  define: {force: 0.582*(I + 1.35*A)/(S + I + A + V)}
                  equations:
                    S: 150 - force*S - (mu + psi)*S
                    I: force*S - (0.1 + mu)*I + 0.33*A
                    A: 0.1*I - (1.33 + mu)*A
                    V: psi*S - mu*V
                sweep: {psi: {from: 0, to: 0.1, points: 6}}
                time: 0
                """, "job", Path.of("."), List.of());
        assertThat(new Swept(new BifurcationTable(job, message -> {}).compute(0, 1)).texts("kind"))
                .containsExactly("transcritical_forward");
    }

    @Test
    void relapseWithDeathsBurnsOutUnderMassAction() {
        Swept swept = sweep(
                "S: 99, I: 1, R: 0",
                "I, R",
                "S -> I: beta*S*I/100, I -> R: 0.3*I, R -> I: 0.1*R, I ->: 0.5*I",
                "time: 0");
        assertThat(swept.texts("regime")).containsExactly("outbreak");
    }

    @Test
    void deathsWithoutBirthsEndTheHostsOnlyUnderStandardIncidence() {
        String rest = "I -> R: 0.1*I, R -> S: 0.02*R, I ->: 0.01*I";
        assertThat(sweep("S: 999, I: 1, R: 0", "I", "S -> I: beta*S*I/1000, " + rest, "time: 0")
                        .texts("regime"))
                .containsExactly("outbreak");
        Swept standard = sweep("S: 999, I: 1, R: 0", "I", "S -> I: beta*S*I/(S + I + R), " + rest, "time: 20000");
        assertThat(standard.texts("regime")).containsExactly("host_extinction");
        assertThat(standard.texts("outcome")).containsExactly("disease_free");
    }

    /**
     * Hosts with an Allee threshold of 0.1, of which the infected only die. The endemic equilibrium S = 0.5/β loses its
     * stability at S = 0.55, and the cycle around it breaks at the threshold's saddle soon after.
     */
    @Test
    void aDiseaseThatPushesItsHostsBelowTheirAlleeThresholdEndsThem() {
        Swept swept = sweep(
                "S: 0.99, I: 0.01",
                "I",
                "-> S: S*(1 - S)*(S - 0.1), S -> I: beta*S*I, I ->: 0.5*I",
                "sweep: {beta: [0.4, 0.8, 0.92, 1.5, 6]}\ntime: 0");
        assertThat(swept.texts("regime"))
                .containsExactly("disease_free", "endemic", "oscillating", "host_extinction", "host_extinction");
    }

    /** The same SIS as {@link #theTableMarksWhereTheHostsBeginToDieOut}, written for its total and its infected. */
    @Test
    void aPopulationWrittenAsItsTotalIsAnalysedInSharesToo() {
        Swept swept = sweep(
                "N: 1000, I: 10",
                "I",
                "-> N: 0.02*N - 0.04*I, -> I: beta*(N - I)*I/N, I ->: 0.25*I",
                "sweep: {beta: [0.2, 0.4, 1]}\ntime: 0");
        assertThat(swept.texts("regime")).containsExactly("disease_free", "endemic", "host_extinction");
        assertThat(swept.number(2, "endemic_I")).isCloseTo(1000 * (1 - 0.23 / 0.36), within(1e-9));
    }

    /** Anderson and May (1979): the disease holds its hosts exactly if α exceeds their growth, here 0.02. */
    @Test
    void aPopulationThatTheDiseaseCannotHoldIsSaidToGrow() {
        Swept swept = sweep(
                "S: 50, I: 1",
                "I",
                "-> S: 0.03*(S + I), S -> I: 0.01*S*I, S ->: 0.01*S, I ->: (0.01 + beta)*I",
                "sweep: {beta: [0.01, 0.1]}\ntime: 0");
        assertThat(swept.texts("regime")).containsExactly("unknown", "endemic");
        assertThat(swept.text(1, "note")).contains("grows without bound with the disease too");
        assertThat(swept.number(2, "endemic_S")).isCloseTo(11, within(1e-10));
    }

    /** Contacts are halved above I = 0.2. For β from 1.25 to 2.5 both sides push towards that level. */
    @Test
    void aThresholdPolicyHoldsTheInfectedAtItsThreshold() {
        Swept swept = sweep(
                "S: 0.99, I: 0.01",
                "I",
                "S -> I: if(I > 0.2, 0.5, 1)*beta*S*I, I -> S: I",
                "sweep: {beta: [1.1, 2, 4]}\ntime: 300");
        assertThat(swept.texts("regime")).containsOnly("endemic");
        assertThat(swept.texts("outcome")).containsOnly("endemic");
        assertThat(swept.texts("endemic_count")).containsOnly("1.0");
        assertThat(swept.number(1, "endemic_I")).isCloseTo(1 - 1 / 1.1, within(1e-12));
        assertThat(swept.number(2, "endemic_I")).isCloseTo(0.2, within(1e-12));
        assertThat(swept.number(3, "endemic_I")).isCloseTo(0.5, within(1e-12));
    }

    /** On I = 0.01 only R moves, by R′ = I − 0.1·R. */
    @Test
    void aSlidingEquilibriumHasTheEigenvalueOfTheMotionAlongItsThreshold() {
        Swept swept = sweep(
                "S: 0.99, I: 0.01, R: 0",
                "I",
                "S -> I: if(I > 0.01, 0.2, 1)*3*beta*S*I, I -> R: I, R -> S: 0.1*R",
                "time: 0");
        assertThat(swept.number(1, "endemic_R")).isCloseTo(0.1, within(1e-12));
        assertThat(swept.number(1, "endemic_growth")).isCloseTo(-0.1, withinPercentage(1e-4));
    }

    /** Where care collapses above I = 0.2, that level repels, and parts two stable equilibria. */
    @Test
    void aThresholdThatRepelsPartsTwoStableEquilibria() {
        Swept swept = sweep("S: 0.99, I: 0.01", "I", "S -> I: 1.1*beta*S*I, I -> S: if(I > 0.2, 0.5, 1)*I", "time: 0");
        assertThat(swept.texts("regime")).containsExactly("bistable");
        assertThat(swept.number(1, "endemic_count")).isEqualTo(3);
    }

    /** Worms must meet to breed, so W′ = β·W²/(1 + W)² − W/10 has a breakpoint below its stable burden. */
    @Test
    void aWormBurdenHasABreakpoint() {
        Swept swept = sweep("W: 5", "W", "-> W: beta*W*W/(1 + W)^2, W ->: 0.1*W", "sweep: {beta: [0.3, 1]}\ntime: 0");
        assertThat(swept.texts("regime")).containsExactly("disease_free", "bistable");
        assertThat(swept.number(2, "endemic_W")).isCloseTo(4 + Math.sqrt(15), within(1e-10));
    }

    @Test
    void theTableMarksWhereTheHostsBeginToDieOut() {
        Job job = Jobs.parse("""
                model:
                  compartments: {S: 990, I: 10}
                  infected: [I]
                  parameters: {beta: 1}
                  flows: [-> S: 0.03*(S + I), S -> I: beta*S*I/(S + I), I -> S: 0.2*I, S ->: 0.01*S, I ->: 0.05*I]
                sweep: {beta: {from: 0.1, to: 1, points: 2}}
                time: 0
                """, "job.yaml", Path.of("."), List.of());
        Swept table = new Swept(new BifurcationTable(job, message -> {}).compute(0, 1));
        assertThat(table.texts("kind")).containsExactly("transcritical_forward", "threshold");
        assertThat(table.number(1, "beta")).isCloseTo(0.27, within(1e-9));
        assertThat(table.number(2, "beta")).isCloseTo(0.5, within(1e-8));
        assertThat(table.text(2, "note")).contains("host_extinction");
    }
}
