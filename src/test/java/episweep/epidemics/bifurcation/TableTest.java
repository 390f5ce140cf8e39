package episweep.epidemics.bifurcation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.output.csv.Csv;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Swept;
import episweep.sweep.table.Rows;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
    private static final String SIS = """
            model:
              compartments: {S: 0.9, I: 0.1}
              infected: [I]
              parameters: {%s}
              flows:
                - S -> I: %s
                - I -> S: I
            """;

    private final List<String> messages = new ArrayList<>();

    private Swept table(Job job) {
        BifurcationTable table = new BifurcationTable(job, messages::add);
        return new Swept(table.compute(0, (int) table.size()));
    }

    private static String csv(Rows rows) {
        return new String(Csv.lines(rows), StandardCharsets.UTF_8);
    }

    @Test
    void rowsComeByGridLineWhereverTheContinuedAxisIs() {
        Swept table = table(Examples.job(
                "mers", "rho: [0.1, 0.5], beta: {from: 6, to: 0.05, points: 5}, u1: [0.1, 0.7]", "delta=0.2"));
        assertThat(Csv.header(table.results().table()))
                .isEqualTo("rho,beta,u1,along,kind,r0,frequency,at_S1,at_S2,at_E,at_I1,at_I2,at_R,note,criticality\n");
        assertThat(table.texts("u1")).containsExactly("0.1", "0.7", "0.1", "0.7");
        double[] critical = {0.2550208028, 1.263879249, 0.4590374451, 2.274982648};
        for (int row = 1; row <= critical.length; row++) {
            assertThat(table.number(row, "beta")).isCloseTo(critical[row - 1], withinPercentage(1e-7));
        }
        assertThat(messages).isEmpty();
    }

    @Test
    void bytesDoNotDependOnTheBlocks() {
        BifurcationTable table = new BifurcationTable(
                Examples.job("leaky.yaml", "mu: [0.01, 0, 0.1], phi: [0, 0.5], beta: {from: 0, to: 9, points: 4}"),
                messages::add);
        StringBuilder pieces = new StringBuilder();
        IntStream.range(0, 6)
                .forEach(line -> pieces.append(csv(table.compute(line, 1).get(0))));
        assertThat(csv(table.compute(0, 6).get(0))).isEqualTo(pieces.toString()).contains("fold");
    }

    @Test
    void variedNameThatClashesWithAColumnIsPrefixed() {
        Swept table = table(Examples.parse(SIS.formatted("Frequency: 1", "Frequency*S*I")
                + "sweep: {Frequency: {from: 0, to: 3, points: 2}}\ntime: 0"));
        assertThat(table.number(1, "param_Frequency")).isCloseTo(1, withinPercentage(1e-10));
        assertThat(table.text(1, "along")).isEqualTo("Frequency");
    }

    @Test
    void partOfTheRangeWithoutEquilibriaIsReported() {
        Swept table = table(Examples.parse(
                SIS.formatted("p: 1", "sqrt(2 - p)*S*I") + "sweep: {p: {from: 0, to: 3, points: 4}}\ntime: 0"));
        assertThat(table.texts("kind")).containsExactly("transcritical_forward", "unresolved");
        assertThat(table.number(2, "p")).isCloseTo(2, withinPercentage(1e-4));
        assertThat(table.text(2, "note")).contains("from here to 3", "not finite");
        assertThat(messages).singleElement().asString().contains("unresolved");
    }

    @Test
    void aBranchEndsWhereItReachesTheThresholdOfACondition() {
        Swept table = table(Examples.parse(SIS.formatted("beta: 1", "if(I > 0.5, 0.5, 1)*beta*S*I")
                + "sweep: {beta: {from: 0.5, to: 3, points: 2}}\ntime: 0"));
        assertThat(table.text(1, "kind")).isEqualTo("transcritical_forward");
        assertThat(table.texts("kind")).containsExactly("transcritical_forward", "threshold");
        assertThat(table.number(2, "beta")).isCloseTo(2, withinPercentage(1e-6));
    }

    @Test
    void forcedModelGetsATableOnlyIfItAsksForOne() {
        String job = SIS.formatted("beta: 2, amplitude: 0.1", "beta*(1 + amplitude*cos(t))*S*I")
                + "sweep: {beta: {from: 0.5, to: 3, points: 2}}\ntime: 0\n";
        assertThat(BifurcationTable.has(Examples.parse(job))).isFalse();
        Swept asked = table(Examples.parse(job + "bifurcations: {along: beta}"));
        assertThat(asked.texts("kind")).containsExactly("threshold");
        assertThat(asked.number(1, "beta")).isCloseTo(1, withinPercentage(1e-6));
        assertThat(table(Examples.parse(job, "amplitude=0")).texts("kind")).containsExactly("transcritical_forward");
    }

    @ParameterizedTest
    @CsvSource({
        "jobs/backward-bifurcation.yaml, fold, transcritical_backward, bistable",
        "jobs/hopf.yaml, hopf, hopf, oscillating"
    })
    void shippedJobHasItsRegimeExactlyBetweenItsSpecialPoints(String file, String opens, String closes, String regime) {
        Job job = Jobs.read(Path.of(file), List.of());
        Swept table = table(job);
        double low = table.number(table.texts("kind").indexOf(opens) + 1, "beta");
        double high = table.number(table.texts("kind").indexOf(opens) + 2, "beta");
        assertThat(table.texts("kind").get(table.texts("kind").indexOf(opens) + 1))
                .isEqualTo(closes);
        Swept runs = Swept.of(job);
        long firstLine = job.design().axes().get(job.design().axes().size() - 1).size();
        assertThat(runs.texts("regime")).contains(regime);
        for (int run = 1; run <= firstLine; run++) {
            double beta = runs.number(run, "beta");
            assertThat(runs.text(run, "regime").equals(regime)).isEqualTo(low < beta && beta < high);
        }
    }

    @Test
    void diseaseFreeStateIsOnlyLocallyStableBetweenAFoldAndAHopfPoint() {
        Job job = Examples.job("squared.yaml", "k: {from: 0.05, to: 0.65, points: 4}");
        Swept table = table(job);
        assertThat(table.texts("kind")).containsExactly("fold", "hopf");
        assertThat(table.number(1, "k")).isBetween(0.25, 0.3);
        assertThat(table.number(2, "k")).isBetween(0.4, 0.45);
        assertThat(Swept.of(Examples.job("squared.yaml", "k: [0.25, 0.3, 0.4, 0.45]"))
                        .texts("regime"))
                .containsExactly("disease_free", "locally_disease_free", "locally_disease_free", "bistable");
    }
}
