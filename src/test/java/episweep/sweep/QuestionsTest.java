package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.input.text.InputException;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Outputs, the columns of trajectories and solve, against closed forms. */
class QuestionsTest {
    private static final Percentage CLOSE = withinPercentage(0.002);

    /** I is logistic: 500/(1 + 499·exp(−t/5)), and r_effective is 2 − I/500. */
    private static final String SIS = """
            model:
              start: 2021-05-01
              compartments: {S: 999, I: 1}
              infected: [I]
              parameters: {beta: 0.4, gamma: 0.2, day: 30, level: 100}
              flows: [S -> I: beta*S*I/1000, I -> S: gamma*I]
            """;

    /** r_effective is the larger root of the matrix 5·beta·diag(S/1000)·C. */
    private static final String GROUPS = """
            model:
              dimensions: {age: [young, mid, old]}
              compartments:
                S[age]: [900, 1000, 800]
                I[age]: 1
              infected: [I]
              parameters:
                beta: 0.1
                share[age]: [1, 2, 3]
              flows:
                - S[age] -> I[age]: beta*S[age]*share[age]*sum(I)/1000
                - I[age] ->: 0.2*I[age]
              define:
                by_hand: 5*beta*sum(S[j]*share[j] for j in age)/1000
              events: [{at: 10, set: {beta: beta/2}}]
            """;

    private static Job job(String text) {
        return Jobs.parse(text, "test.yaml", Path.of("."), List.of());
    }

    /** It is run from its resolved text, as a stored sweep or a cluster would. */
    private static Swept run(String text) {
        String resolved = ResolvedJob.text(job(text));
        assertThat(ResolvedJob.text(job(resolved))).isEqualTo(resolved);
        return Swept.of(resolved);
    }

    private static double infected(double time) {
        return 500 / (1 + 499 * Math.exp(-time / 5));
    }

    private static double timeOf(double infected) {
        return 5 * Math.log(499 / (500 / infected - 1));
    }

    /** The integral of I from 0. */
    private static double personDays(double time) {
        return 2500 * Math.log((Math.exp(time / 5) + 499) / 500);
    }

    @Test
    void theLogisticCurveAnswersEveryQuestion() {
        Swept swept = run(SIS + """
                time: 60
                outputs:
                  alarm: {first_time: I >= level}
                  slowing: {first_time: r_effective < 1.5 and not t < 3}
                  at_once: {first_time: S > 0}
                  dated: {first_time: t > 2021-05-08 and t < 7.001}
                  never: {first_time: I > 600}
                  on_day: {value: I, at: day}
                  on_date: {value: r_effective, at: 2021-05-21}
                  at_end: {value: I, at: 60}
                  too_late: {value: I, at: 3*day}
                  fewest: {lowest: S}
                  trough: {lowest: (I - 100)^2 + 7}
                  least_r: {lowest: r_effective}
                  most_cases: {peak: r_effective*I*(500 - I)/(2 - I/500)}
                  busiest: {peak_time: r_effective*I*(500 - I)/(2 - I/500)}
                  summed_r: {integral: r_effective}
                  days_above: {integral: r_effective > 1.5}
                  cases: {integral: new_infections}
                """);
        assertThat(swept.number(1, "alarm")).isCloseTo(timeOf(100), CLOSE);
        assertThat(swept.number(1, "slowing")).isCloseTo(timeOf(250), CLOSE);
        assertThat(swept.number(1, "at_once")).isZero();
        assertThat(swept.number(1, "dated")).isEqualTo(7);
        assertThat(swept.number(1, "on_day")).isCloseTo(infected(30), CLOSE);
        assertThat(swept.number(1, "on_date")).isCloseTo(2 - infected(20) / 500, CLOSE);
        assertThat(swept.number(1, "at_end")).isEqualTo(swept.number(1, "final_I"));
        assertThat(swept.number(1, "fewest")).isCloseTo(1000 - infected(60), CLOSE);
        assertThat(swept.number(1, "trough")).isCloseTo(7, CLOSE);
        assertThat(swept.number(1, "least_r")).isCloseTo(2 - infected(60) / 500, CLOSE);
        assertThat(swept.number(1, "most_cases")).isCloseTo(250 * 250, CLOSE);
        assertThat(swept.number(1, "busiest")).isCloseTo(timeOf(250), CLOSE);
        assertThat(swept.number(1, "summed_r")).isCloseTo(120 - personDays(60) / 500, CLOSE);
        assertThat(swept.number(1, "days_above")).isCloseTo(timeOf(250), CLOSE);
        assertThat(swept.number(1, "cases")).isEqualTo(swept.number(1, "total_infections"));
        assertThat(swept.text(1, "never") + swept.text(1, "too_late")).isEmpty();
        assertThat(swept.text(1, "note")).contains("\"never\" is empty because its condition never holds", "too_late");
    }

    /** r_effective falls to 1 for ever, and only the steps' errors take it below. */
    @Test
    void aConditionThatIsOnlyApproachedHasNoTime() {
        Swept swept =
                run(SIS + "time: 2000\nsweep: {beta: [0.3, 0.4, 0.9]}\noutputs: {x: {first_time: r_effective < 1}}");
        assertThat(swept.texts("x")).containsOnly("");
        assertThat(swept.texts("note")).allMatch(note -> note.contains("\"x\" is empty"));
    }

    @Test
    void aBriefExcursionWithinOneStepIsFound() {
        Swept swept = run("""
                model: {compartments: {x: 0, v: {value: 1, signed: true}}, equations: {x: v, v: -1}}
                time: 1.9
                outputs: {top: {first_time: x > 0.4999}}
                """);
        assertThat(swept.number(1, "top")).isCloseTo(1 - Math.sqrt(2e-4), CLOSE);
    }

    @Test
    void trajectoriesHaveTheirColumnsAndThenTheDate() {
        Rows rows = run(SIS + """
                time: 2021-06-01
                trajectories:
                  every: 7
                  columns: {cases: {integral: new_infections}, rt: {value: r_effective}, mean_r: {integral: r_effective/7}}
                """).tables().get(1);
        assertThat(rows.table().columns().stream().map(Column::name))
                .containsExactly("run", "t", "S", "I", "cases", "rt", "mean_r", "date");
        assertThat(List.of(Swept.text(rows, 0, 4), Swept.text(rows, 0, 6))).containsOnly("");
        assertThat(List.of(rows.text(0, 7), rows.text(4, 7), rows.text(5, 7)))
                .containsExactly("2021-05-01", "2021-05-29", "2021-06-01");
        for (int row = 1; row < rows.size(); row++) {
            double from = rows.number(row - 1, 1);
            double to = rows.number(row, 1);
            double days = personDays(to) - personDays(from);
            assertThat(rows.number(row, 4)).isCloseTo(infected(to) - infected(from) + 0.2 * days, CLOSE);
            assertThat(rows.number(row, 5)).isCloseTo(2 - infected(to) / 500, CLOSE);
            assertThat(rows.number(row, 6)).isCloseTo((2 * (to - from) - days / 500) / 7, CLOSE);
        }
    }

    /** The next-generation matrix has rank one, so its eigenvalue is its trace. */
    @Test
    void theEffectiveNumberFollowsLevelsAndEvents() {
        Swept swept = run(GROUPS + """
                time: 100
                outputs:
                  turning: {first_time: r_effective < 1}
                  turning_by_hand: {first_time: by_hand < 1}
                  worst: {peak: abs(r_effective - by_hand)}
                  after_event: {value: r_effective/beta - by_hand/0.05, at: 10}
                  cases: {integral: new_infections}
                """);
        assertThat(swept.number(1, "turning")).isCloseTo(swept.number(1, "turning_by_hand"), withinPercentage(1e-6));
        assertThat(swept.number(1, "worst")).isCloseTo(0, within(1e-12));
        assertThat(swept.number(1, "after_event")).isCloseTo(0, within(1e-10));
        assertThat(swept.number(1, "cases")).isCloseTo(2700 - swept.number(1, "final_S"), CLOSE);
    }

    /** Before t = 1, x = 1 − t. From there to 2, x = (t − 2)²/2 − 1/2. */
    @Test
    void theyFollowADelay() {
        Swept swept = run("""
                model: {compartments: {x: {value: 1, signed: true}}, equations: {x: -x(t - 1)}}
                time: 3
                outputs: {a: {first_time: x < -0.375}, b: {value: x(t - 1), at: 2.5}, c: {lowest: x}}
                trajectories: {every: 1, columns: {area: {integral: x}}}
                """);
        assertThat(swept.number(1, "a")).isCloseTo(1.5, CLOSE);
        assertThat(swept.number(1, "b")).isCloseTo(-0.375, CLOSE);
        assertThat(swept.number(1, "c")).isCloseTo(-0.5, CLOSE);
        assertThat(swept.tables().get(1).number(2, 3)).isCloseTo(-1.0 / 3, CLOSE);
    }

    /** The best control is u = the series, under which I = exp(t/10) until day 10. */
    @Test
    void theyFollowAControl() {
        Swept swept = run("""
                model:
                  start: 2021-05-01
                  compartments: {S: 1e12, I: 1}
                  infected: [I]
                  parameters: {u: 0}
                  series: {wanted: {times: [0, 10, 20], values: [0.25, 0.25, 0.75], interpolation: linear}}
                  flows: [S -> I: 0.4*(1 - u)*S*I/1e12, I ->: 0.2*I]
                control: {controls: {u: [0, 1]}, minimize: (u - wanted)^2 + 1e-12*new_infections}
                time: 20
                outputs: {doubled: {first_time: I > 2}, turning: {first_time: r_effective < 1}, mid: {value: u, at: 12}}
                trajectories: {every: 5, columns: {cases: {integral: new_infections}}}
                """);
        assertThat(swept.number(1, "doubled")).isCloseTo(10 * Math.log(2), withinPercentage(0.05));
        assertThat(swept.number(1, "turning")).isCloseTo(15, withinPercentage(0.05));
        assertThat(swept.number(1, "mid")).isCloseTo(0.35, withinPercentage(0.05));
        assertThat(swept.tables().get(1).number(1, 4)).isCloseTo(3 * Math.expm1(0.5), withinPercentage(0.05));
        assertThat(swept.tables().get(2).table().indexOf("date")).isEqualTo(5);
    }

    @Test
    void aModelsOwnNameHidesTheBuiltInOne() {
        Swept swept = run(SIS + "parameters: {r_effective: 7, new_infections: 2}\ntime: 3\n"
                + "outputs: {a: {final: r_effective}, b: {integral: new_infections}}");
        assertThat(swept.number(1, "a")).isEqualTo(7);
        assertThat(swept.number(1, "b")).isCloseTo(6, CLOSE);
    }

    @Test
    void theBetaForAStatedR0IsExact() {
        Swept swept = run(SIS + """
                parameters: {wanted: 2}
                sweep: {wanted: [1, 2.5, 80]}
                solve: {vary: beta, between: [gamma/10, 10], so_that: r0 = wanted}
                time: 10
                trajectories: {every: 5}
                """);
        assertThat(swept.results().table().indexOf("beta")).isEqualTo(2);
        assertThat(swept.number(1, "beta")).isCloseTo(0.2, within(1e-13));
        assertThat(swept.text(1, "regime")).isEqualTo("threshold");
        assertThat(swept.number(2, "beta")).isCloseTo(0.5, within(1e-13));
        assertThat(swept.number(2, "final_I")).isCloseTo(600 / (1 + 599 * Math.exp(-3)), CLOSE);
        assertThat(swept.text(3, "beta") + swept.text(3, "r0") + swept.text(3, "outcome"))
                .isEmpty();
        assertThat(swept.text(3, "note"))
                .isEqualTo("no solution: for beta from 0.02 to 10, r0 took values from 0.1 to 50 and never equals 80");
        assertThat(swept.tables().get(1).size()).isEqualTo(6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {vary: beta, between: [0, 2], so_that: endemic_I = 1} | beta | 0.2002002002
            {vary: I0, between: [0.001, 400], so_that: on_day == 100} | I0 | 0.3096521
            {vary: day, between: [2021-05-01, 2021-06-30], so_that: on_day = level + day} | day | 25.602026
            {vary: level, between: [2, 900], so_that: alarm = 40} | level | 428.30373
            """)
    void anyColumnCanBeSolvedFor(String solve, String name, double expected) {
        String model =
                SIS.replace("S: 999", "S: 1000 - I0").replace("I: 1}", "I: I0}").replace("{beta", "{I0: 1, beta");
        Swept swept = run(model
                + "time: 60\noutputs: {on_day: {value: I, at: day}, alarm: {first_time: I > level}}\nsolve: " + solve);
        assertThat(swept.number(1, name)).isCloseTo(expected, CLOSE);
    }

    @Test
    void anElementOfAnArrayCanBeSolvedFor() {
        Swept swept = run(GROUPS + "time: 0\nsolve: {vary: \"share[old]\", between: [0, 9], so_that: r_initial = 2}");
        assertThat(swept.number(1, "share[old]")).isCloseTo((4 - 0.9 - 2) / 0.8, within(1e-11));
    }

    @Test
    void aRunsSolutionDoesNotDependOnItsBlock() {
        Sweep sweep = new Sweep(job(SIS + """
                sweep: {level: {from: 20, to: 900, points: 9}}
                solve: {vary: beta, between: [0.1, 1], so_that: final_I = level}
                time: 30
                """));
        Rows together = sweep.compute(0, 9).get(0);
        for (int run = 0; run < 9; run++) {
            Rows alone = sweep.compute(run, 1).get(0);
            for (int column = 0; column < alone.width(); column++) {
                assertThat(Swept.text(alone, 0, column)).isEqualTo(Swept.text(together, run, column));
            }
        }
    }

    @Test
    void aTableTakesDates() {
        Swept swept = run(SIS + "time: 0\ntable: {csv: \"day\\n6/5/2021\\n13/5/2021\\n2021-06-01\\n3\"}");
        assertThat(swept.texts("day")).containsExactly("5.0", "12.0", "31.0", "3.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            outputs: {x: {value: I}} | needs "at"
            outputs: {x: {peak: I, at: 3}} | goes only with "value"
            outputs: {x: {value: I, at: 11}} | a run lasts from 0 to 10
            outputs: {x: {value: I, at: S}} | cannot use "S"
            outputs: {x: {first_time: I == 5}} | write >= or <=
            trajectories: {every: 1, columns: {I: {value: S}}} | a column "I" already
            trajectories: {every: 1, columns: {x: {peak: S}}} | unknown key "peak"
            control: {controls: {beta: [0, 1]}, minimize: r_effective} | a cost cannot use
            solve: {vary: beta, between: [1, 0], so_that: r0 = 1} | the upper less the lower
            solve: {vary: beta, between: [0, 2*beta], so_that: r0 = 1} | itself
            solve: {vary: beta, between: [0, 1], so_that: r0 < 1} | an = and a formula
            solve: {vary: beta, between: [0, 1], so_that: r0 = I} | cannot use "I"
            solve: {vary: beta, between: [0, 1], so_that: R0 = 1} | "r0"
            solve: {vary: beta, between: [0, 1], so_that: regime = 1} | no computed column of numbers
            solve: {vary: beta, between: [0, 1], so_that: r0 = 1}; sweep: {beta: [1, 2]} | also varies
            solve: {vary: beta, between: [0, 1], so_that: r0 = 1}; set: {beta: 1} | never be used
            solve: {vary: beta, between: [0, 1], so_that: r0 = 1}; bifurcations: true | in a job with "solve"
            """)
    void whatCannotBeAnsweredIsRefused(String keys, String message) {
        assertThatThrownBy(() -> Swept.of(SIS + "time: 10\n" + keys.replace("; ", "\n")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
