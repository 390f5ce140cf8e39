package episweep.input.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.design.Design;
import episweep.input.design.Sample;
import episweep.input.expression.Printer;
import episweep.input.model.Experiment;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobReaderTest {
    static final String EVERY_KEY = """
            name: masks
            model: mers
            parameters: {cover: 0.25}
            set: {S1: 0.9, mu: cover/100}
            table:
              csv: |
                place,delta
                "north, coast",1/14
                south,0.1
            sweep:
              rho: [0.1, 0.8]
              beta: {from: 0.01, to: 1, points: 3, scale: log}
              E: {from: 0, to: 0.25, step: 0.1}
            sample:
              method: saltelli
              points: 2
              seed: 7
              vary: {sigma: {uniform: [0.02, 0.1]}, u2: {lognormal: [-1.2, 0.3]}}
            time: 365
            tolerance: {relative: 1e-8, absolute: 1e-9}
            extinction: 1e-5
            outputs:
              beds: {peak: "0.05*max(I1, I2)"}
            trajectories: {every: 7}
            bifurcations: {along: rho}
            statistics: {outputs: [r0, beds]}
            control:
              controls: {u1: [0, 4*cover]}
              minimize: I1 + 0.5*u1^2
              final_cost: I2
            report: false
            schedule: "0 2 * * *"
            """;

    static Job parse(String text, String... sets) {
        return Jobs.parse(text, "job.yaml", Path.of("data"), List.of(sets));
    }

    static double[] point(Design design, long index) {
        double[] values = new double[design.names().size()];
        design.values(index, values);
        return values;
    }

    @Test
    void everyKeyReachesTheJob() {
        Job job = parse(EVERY_KEY, "cover=0.5");
        assertThat(job.name()).isEqualTo("masks");
        assertThat(job.model().defaults()).containsEntry("mu", 0.005);
        assertThat(job.model().compartments().get(0).initial().value()).isEqualTo(0.9);
        assertThat(job.design().names()).containsExactly("delta", "rho", "beta", "E", "sigma", "u2");
        assertThat(job.design().size()).isEqualTo(2 * 2 * 3 * 3 * 2 * (2 + 2));
        assertThat(point(job.design(), 8 * (2 + 3 * (1 + 3)))).startsWith(1.0 / 14, 0.8, 0.1, 0.2);
        assertThat(job.design().labelsAt(0)).containsExactly("north, coast");
        assertThat(((Sample) job.design().axes().get(4)).seed()).isEqualTo(7);
        assertThat(job.time()).isEqualTo(365);
        assertThat(job.experiment().tolerance().relative()).isEqualTo(1e-8);
        assertThat(job.experiment().tolerance().absolute()).hasValue(1e-9);
        assertThat(job.experiment().extinction()).hasValue(1e-5);
        assertThat(job.experiment().outputs().get(0).measure()).isEqualTo(Experiment.Measure.PEAK);
        assertThat(job.trajectoryInterval()).hasValue(7);
        assertThat(job.bifurcations().orElseThrow().along()).isEqualTo("rho");
        assertThat(job.statistics().orElseThrow().outputs()).containsExactly("r0", "beds");
        assertThat(Printer.text(job.experiment()
                        .control()
                        .orElseThrow()
                        .controls()
                        .get(0)
                        .high()))
                .isEqualTo("4*cover");
        assertThat(job.report()).isFalse();
        assertThat(job.schedule().orElseThrow().cron()).isEqualTo("0 2 * * *");
    }

    @Test
    void whatIsLeftOutHasItsDefault() {
        Job job = parse(
                "model: mers\ntime: 0\nsweep: {rho: [0, 1], E: {from: 0, to: 1, points: 2}, u1: {from: 0, to: 1, points: 2}}");
        assertThat(job.name()).isEqualTo("job");
        assertThat(job.bifurcations().orElseThrow())
                .extracting(Job.Bifurcations::along, Job.Bifurcations::asked)
                .containsExactly("u1", false);
        assertThat(job.statistics()).isEmpty();
        assertThat(job.report()).isTrue();
        String sample = "model: mers\ntime: 0\nsample: {points: 8, vary: {rho: {normal: [1, 1]}}}";
        assertThat(parse(sample).statistics()).isPresent();
        assertThat(parse(sample + "\nstatistics: false").statistics()).isEmpty();
    }

    @Test
    void aDrawKeepsToTheParametersRangeAndALagStaysPositive() {
        Design share = parse("model: mers\ntime: 0\nsample: {points: 64, vary: {rho: {normal: [1, 1]}}}")
                .design();
        Design lag = parse("model: seir-delay\ntime: 0\nsample: {points: 64, vary: {tau: {normal: [0, 1]}}}")
                .design();
        for (int i = 0; i < 64; i++) {
            assertThat(point(share, i)[0]).isStrictlyBetween(0.0, 1.0);
            assertThat(point(lag, i)[0]).isPositive();
        }
    }

    @Test
    void theResolvedTextReadsBackAsTheSameJobWithoutItsSchedule() {
        Job job = parse(EVERY_KEY, "cover=0.5");
        Job copy = Jobs.parse(ResolvedJob.text(job), "other.yaml", Path.of("nowhere"), List.of());
        assertThat(copy)
                .usingRecursiveComparison()
                .ignoringFieldsOfTypes(Location.class, Design.class)
                .ignoringFields("schedule")
                .isEqualTo(job);
        assertThat(copy.schedule()).isEmpty();
        LongStream.range(0, job.design().size()).forEach(index -> {
            assertThat(point(copy.design(), index)).isEqualTo(point(job.design(), index));
            assertThat(copy.design().labelsAt(index)).isEqualTo(job.design().labelsAt(index));
        });
    }

    @Test
    void onlyAChangeOfSubstanceChangesTheResolvedText() {
        String text = ResolvedJob.text(parse(EVERY_KEY));
        String restyled = "# comment\ntime: 365.0\n"
                + EVERY_KEY
                        .replace("time: 365\n", "")
                        .replace("[0.1, 0.8]", "[10%, .80]")
                        .replace("to: 0.25, step: 0.1", "points: 3, to: 0.2")
                        .replace("I1 + 0.5*u1^2", "(I1)+0.5 * u1**2")
                        .replace("0 2 *", "5 4 *");
        assertThat(ResolvedJob.text(parse(restyled))).isEqualTo(text);
        for (String change : List.of(
                "south>east",
                "1/14>1/15",
                "seed: 7>seed: 8",
                ", scale: log>",
                "1e-9>2e-9",
                "1e-5>2e-5",
                "final_cost: I2>final_cost: I1",
                "peak>final")) {
            String[] parts = change.split(">", -1);
            assertThat(ResolvedJob.text(parse(EVERY_KEY.replace(parts[0], parts[1]))))
                    .as(change)
                    .isNotEqualTo(text);
        }
        assertThat(ResolvedJob.text(parse(EVERY_KEY, "I1=0.3"))).isNotEqualTo(text);
    }

    @Test
    void aDefaultThatTheSweepReplacesIsNotHeldAgainstTheJob() {
        Job job = parse("model: mers\nparameters: {seed: 50}\nset: {S1: 10 - seed}\nsweep: {seed: [1, 2]}\ntime: 1");
        assertThat(parse(ResolvedJob.text(job)).design().size()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            swep: {} | 3:1 | did you mean "sweep"?
            flows: [] | 3:1 | belongs in a model
            name: ../up | 3:7 | cannot name an output folder
            set: {rho: 1.5} | 3:7 | above its max of 1
            set: {beta: u1, u1: beta} | 3:7 | beta -> u1 -> beta
            set: {beta: [1, 2]} | 3:13 | move it under sweep
            parameters: {beta: 1} | 3:14 | put it under set
            sweep: {beta: []} | 3:15 | no values
            sweep: {beta: 1-5} | 3:15 | need brackets
            sweep: {rho: [0.5, 1.5]} | 3:20 | above its max of 1
            sweep: {E: [-1]} | 3:13 | cannot be negative
            sweep: {beta: [1/0]} | 3:16 | finite
            sweep: {beta: {from: 1, to: 0, step: 0.1}} | 3:38 | is empty
            sweep: {beta: {from: 0, to: 1, step: 0}} | 3:38 | is empty
            sweep: {beta: {from: 0, to: 1, points: 0}} | 3:40 | is empty
            sweep: {beta: {from: 0, to: 1, points: 1}} | 3:40 | both ends
            sweep: {beta: {from: 0, to: 1, points: 2.5}} | 3:40 | whole number
            sweep: {beta: {from: 0, to: 1, points: 5.000}} | 3:40 | thousands
            sweep: {beta: {from: 0, to: 1}} | 3:15 | "points" or "step"
            sweep: {beta: {from: 0, to: 1, points: 3, scale: log}} | 3:15 | above 0
            sweep: {beta: [1]}\\nset: {beta: 2} | 4:7 | would never be used
            sweep: {rho: [1]}\\ntable: scenarios.csv | 3:9 | varied twice
            set: {rho: u1 + u2}\\nsweep: {u1: [0, 0.6], u2: [0.4, 0.5]} | 4:9 | "rho" is 1.1 at u1 = 0.6, u2 = 0.5
            set: {rho: u1*u2}\\nsweep: {u1: {from: 0, to: 1, points: 1e6}, u2: {from: 0, to: 1.000001, points: 1e5}} | 4:9 | above its max
            table: scenario.csv | 3:8 | did you mean "scenarios.csv"?
            sample: {method: sobel, points: 4, vary: {}} | 3:18 | did you mean "sobol"?
            sample: {points: 4, vary: {rho: {uniform: [0, 2]}}} | 3:43 | leaves the allowed range
            sample: {points: 4, vary: {rho: [0, 1]}} | 3:33 | needs one distribution
            tolerance: {relative: 0} | 3:23 | above 0
            tolerance: 1e-20 | 3:12 | from 1e-14 to 0.1
            outputs: {x: I1} | 3:11 | needs one measure
            outputs: {x: {peek: I1}} | 3:15 | did you mean "peak"?
            outputs: {x: {peak: if(t == 9, I1, 0)}} | 3:21 | an instant only
            outputs: {x: {peak: I1(t - 3)}} | 3:21 | not one of the model's
            trajectories: true | 3:15 | {every: 1}
            bifurcations: {along: beta} | 3:23 | is not one
            report: maybe | 3:9 | true or false
            control: {controls: {E: [0, 1]}, minimize: E} | 3:22 | must be a parameter
            control: {controls: {u1: [1, 0]}, minimize: E} | 3:26 | cannot be negative
            control: {controls: {rho: [0, 2]}, minimize: E} | 3:27 | above its max of 1
            control: {controls: {u1: [0, u2], u2: [0, 1]}, minimize: E} | 3:26 | depends on a control
            schedule: 0 2 * * | 3:11 | five or six fields
            schedule: 0 25 * * * | 3:11 | not a schedule
            schedule: 0 2 30 2 * | 3:11 | never comes
            schedule: 0 2 40W * * | 3:11 | schedule
            schedule: @daily | 3:11 | in quotes
            """)
    void aFaultIsShownWhereItIs(String lines, String place, String words) {
        assertThatThrownBy(() -> parse("model: mers\ntime: 10\n" + lines.replace("\\n", "\n")))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("job.yaml:" + place + ": ")
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sweep: {tau: [1, -1]} | the lag of I(t - tau) is -1 at tau = -1
            set: {tau: -2} | the lag of I(t - tau) is -2
            set: {tau: 1 - xi}\\nsweep: {xi: [0, 3]} | is -2 at xi = 3
            control: {controls: {xi: [0, 1]}, minimize: I} | a model with delays
            """)
    void aDelayModelHasItsOwnRefusals(String lines, String words) {
        assertThatThrownBy(() -> parse("model: seir-delay\ntime: 10\n" + lines.replace("\\n", "\n")))
                .hasMessageContaining(words);
    }

    @Test
    void controlIsRefusedWithEvents() {
        assertThatThrownBy(() -> parse("""
                model: {compartments: {x: 1}, parameters: {u: 0}, equations: {x: -u}, events: [{at: 1, set: {x: 1}}]}
                control: {controls: {u: [0, 1]}, minimize: x}
                time: 2
                """)).hasMessageContaining("a model with events");
    }

    @Test
    void anSbmlFileIsFoundBesideTheJobAndTakesItsInfectedFromIt(@TempDir Path temp) throws IOException {
        Path folder = Files.createDirectory(temp.resolve("it's a; folder"));
        Files.writeString(folder.resolve("m.xml"), """
                <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="m">
                <listOfCompartments><compartment id="town" size="2"/></listOfCompartments>
                <listOfSpecies><species id="I" compartment="town" initialAmount="3"/></listOfSpecies>
                <listOfReactions><reaction id="recovery"><listOfReactants><speciesReference species="I"/></listOfReactants>
                <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>I</ci></math></kineticLaw></reaction></listOfReactions>
                </model></sbml>
                """);
        Path file = Files.writeString(
                folder.resolve("my job.yaml"),
                "model: {file: m.xml, infected: [I]}\ntime: 1\noutputs: {c: {final: '[I]'}}");
        Job job = Jobs.read(file, List.of());
        assertThat(job.name()).isEqualTo("my job");
        assertThat(job.model().infection().infected()).containsExactly("I");
        assertThat(job.model()
                        .inline(job.experiment().outputs().get(0).formula())
                        .evaluate(0, name -> name.equals("I") ? 3 : 2))
                .isEqualTo(1.5);
        assertThat(ResolvedJob.text(parse(ResolvedJob.text(job)))).isEqualTo(ResolvedJob.text(job));
    }

    /** 1 January 2024 was a Monday. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 2 * * * | 2024-01-02T02:00
            30 * * * * * | 2024-01-01T12:00:30
            @monthly | 2024-02-01T00:00
            0 0 13 * FRI | 2024-01-05T00:00
            0 0 3 * 5 | 2024-01-03T00:00
            0 0 * * 0 | 2024-01-07T00:00
            0 0 * * */2 | 2024-01-02T00:00
            0 0 * * */2,1 | 2024-01-02T00:00
            0 0 * * 1,*/3 | 2024-01-03T00:00
            0 0 * * sun/4 | 2024-01-04T00:00
            0 0 2 * 1,*/3 | 2024-01-02T00:00
            0 0 3 * */2,1 | 2024-02-03T00:00
            0 0 29 2 * | 2024-02-29T00:00
            """)
    void aScheduleFiresWhenCronWould(String line, LocalDateTime next) {
        assertThat(new Cron(line).next(LocalDateTime.of(2024, 1, 1, 12, 0))).contains(next);
    }
}
