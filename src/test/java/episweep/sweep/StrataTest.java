package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.output.csv.Csv;
import episweep.sweep.table.Rows;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs on models with dimensions. */
class StrataTest {
    /** Mixing is proportionate, so R0 is beta/gamma times the mean of risk over the people. */
    private static final String SIS = """
        model:
          dimensions:
            age: [child, "20, to 64", "65+"]
          compartments:
            S[age]: N[age] - 1
            I[age]: 1
          infected: [I]
          parameters:
            N[age]: [200, 500, 300]
            risk[age]: {value: 1, max: 5}
            u[age]: 0
            beta: 2
            gamma: 1
          flows:
            - S[age] -> I[age]: beta*(1 - u[age])*risk[age]*S[age]*sum(I)/sum(N)
            - I[age] -> S[age]: gamma*I[age]
        time: 2
        """;

    private static Job job(String text) {
        return Jobs.parse(text, "job.yaml", Path.of(""), List.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        set: {risk: 2}                                            | 4
        set: {risk: [0, 2, 1]}                                    | 2.6
        set: {risk: 2, risk[child]: 0}                            | 3.2
        sweep: {risk: [3]}                                        | 6
        sweep: {risk["65+"]: [3]}                                 | 3.2
        sweep: {risk: [2], risk[last]: [0], N[child]: [1200]}     | 3.4
        table: {csv: "risk[child];u\\n3.5;0.5"}                   | 1.5
        """)
    void anElementOrAWholeArrayTakesItsValue(String line, double r0) {
        assertThat(Swept.of(SIS + line).number(1, "r0")).isCloseTo(r0, within(1e-12));
    }

    @Test
    void anElementWrittenWithAnUnderscoreIsNoLabel() {
        assertThatThrownBy(() -> job(SIS + "table: {csv: \"risk_child;u\\n3.5;0.5\"}"))
                .hasMessageContaining("did you mean \"risk[child]\"");
    }

    @Test
    void aSampleDrawsEachElementOfALineOnItsOwn() {
        Swept swept = Swept.of(SIS + "sample: {points: 2, vary: {risk[age]: {uniform: [1, 2]}}}");
        double child = swept.number(1, "risk[child]");
        double adult = swept.number(1, "risk[\"20, to 64\"]");
        assertThat(child).isNotEqualTo(adult);
        assertThat(swept.number(1, "r0"))
                .isCloseTo(0.4 * child + adult + 0.6 * swept.number(1, "risk[\"65+\"]"), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sweep: {risk[\"20, to 64\"]: {from: 0, to: 1, points: 2}}\nbifurcations: {along: risk[\"20, to 64\"]}\nstrata: true",
                "table: {csv: \"risk[\\\"20, to 64\\\"];I\\n2;3\"}\noutputs: {x: {peak: sum(I)/sum(N)}, y[i in age]: {value: I[i]/N[i], at: 1}}",
                "control: {controls: {u[age]: [0, N[age]/1000]}, minimize: sum(I) + 100*sum(u[j]^2 for j in age)}"
            })
    void theResolvedJobGivesTheSameRows(String lines) {
        Job job = job(SIS + lines);
        Job again = job(ResolvedJob.text(job));
        assertThat(ResolvedJob.text(again)).isEqualTo(ResolvedJob.text(job));
        assertThat(Swept.of(again).tables().stream().map(Csv::text))
                .containsExactlyElementsOf(
                        Swept.of(job).tables().stream().map(Csv::text).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        sweep: {risk[chld]: [1]}             | did you mean "child"
        sweep: {risk[age]: [1]}              | stands for 3 elements
        sweep: {risk[child]: [6]}            | "risk[child]" is 6, above its max
        set: {risk: [1, 6, 1]}               | "20, to 64"]" is 6, above its max
        set: {risk: [1, 1]}                  | this list has 2 items
        outputs: {x[child]: {final: 1}}      | no dimension "child"
        outputs: {x: {final: I[age]}}        | is not on the left
        """)
    void aFaultIsShownAtItsLine(String line, String message) {
        assertThatThrownBy(() -> job(SIS + line))
                .hasMessageStartingWith("job.yaml:18:")
                .hasMessageContaining(message);
    }

    @Test
    void eachElementIsInOneRowOfTheStrata() {
        Rows strata = Swept.of("""
        model:
          dimensions: {age: [young, old], stage: {from: 1, to: 2}}
          compartments:
            A[age]: [1, 2]
            B[stage, age]: [[3, 4], [5, 6]]
            C: 7
          flows:
            - C ->: C
        time: 1
        outputs:
          twice[age]: {final: 2*A[age]}
        strata: true
        """).tables().get(1);
        assertThat(Csv.text(strata)).isEqualTo("""
        run,age,stage,final_A,final_B,twice
        1,young,,1.0,,2.0
        1,old,,2.0,,4.0
        1,young,1,,3.0,
        1,old,1,,4.0,
        1,young,2,,5.0,
        1,old,2,,6.0,
        """);
    }

    /** With proportionate mixing, the total is the plain SEIRS model, and the differences between levels die out faster. */
    @ParameterizedTest
    @ValueSource(strings = {"0", "0.01"})
    void sixteenAlikeLevelsAreOneLevel(String waning) {
        String text = """
        model:
          dimensions: {age: {from: 1, to: LEVELS}}
          compartments: {S[age]: 0.99*N[age], E[age]: 0, I[age]: 0.01*N[age], R[age]: 0}
          infected: [E, I]
          parameters: {N[age]: 1000*age/sum(j for j in age)}
          flows:
            - S[age] -> E[age]: 0.5*S[age]*sum(I)/1000
            - E[age] -> I[age]: E[age]/3
            - I[age] -> R[age]: I[age]/5
            - R[age] -> S[age]: WANING*R[age]
        time: 300
        tolerance: 1e-9
        """.replace("WANING", waning);
        Swept one = Swept.of(text.replace("LEVELS", "1"));
        Swept many = Swept.of(text.replace("LEVELS", "16"));
        assertThat(many.number(1, "r0")).isCloseTo(2.5, within(1e-13));
        assertThat(many.text(1, "regime")).isEqualTo(waning.equals("0") ? "outbreak" : "endemic");
        assertThat(many.text(1, "outcome")).isEqualTo(one.text(1, "outcome"));
        for (String column : List.of("dfe_growth", "endemic_I", "endemic_growth", "endemic_frequency", "final_R")) {
            assertThat(many.number(1, column)).as(column).isCloseTo(one.number(1, column), within(1e-6));
        }
    }
}
