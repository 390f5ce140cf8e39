package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.input.job.Jobs;
import episweep.input.model.Models;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class CommandsTest {
    private static final String DECAY = """
            compartments: {x: 1}
            parameters: {k: 0.5, a: 0}
            equations: {x: a*x^2 - k*x}
            """;

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aRunEndsWithItsRegimesAndFilesAndAChangedSettingIsANewSweep() throws IOException {
        Path job = file("job.yaml", "model: sir\ntime: 10\nset: {gamma: 0.1}\nsweep: {beta: [0.001, 0.5, 0.6]}");
        Path out = folder.resolve("it's \"out\"; é %3B;INIT=x");
        Invocation run = done("run", job, "--out", out);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("job: 3 runs in", "results.csv").containsPattern("disease_free +1 +33.3%");
        assertThat(done("run", job, "--out", out).err()).contains("already finished");
        assertThat(done("run", job, "--out", out, "--set", "gamma=100", "--quiet")
                        .err())
                .isEmpty();
        assertThat(done("query", out, "select regime, count(*) from results group by regime")
                        .out())
                .isEqualTo("regime,count(*)\ndisease_free,3\n");
        assertThat(done("status", out).out())
                .contains("sweep 1: job, finished, 3 runs", "sweep 2: job, finished (latest), 3 runs");
    }

    @Test
    void theSummaryNamesTheNewInfectionsAndWarnsOfASecondReading() throws IOException {
        Path job = file("job.yaml", """
                model:
                  compartments: {S: 0.9, I: 0.1}
                  infected: [I]
                  equations: {S: 0.1 - 2*S*I - 0.1*S, I: 2*S*I + 0.05*I - 0.5*I}
                time: 1
                """);
        assertThat(done("run", job, "--out", folder.resolve("out")).err())
                .contains("new infections: {I: 2*S*I}")
                .containsPattern("warning: .* two ways.*Also possible: .*0.05\\*I");
    }

    @Test
    void failedRunsAreAWarningAndUnderStrictCode3() throws IOException {
        file("decay.yaml", DECAY);
        Path job = file("job.yaml", "model: decay.yaml\ntime: 10\nsweep: {a: [0, 5]}");
        Path out = folder.resolve("out");
        assertThat(done("run", job, "--out", out, "--quiet").err())
                .startsWith("warning: 1 of 2 runs failed; the first is run 2: ");
        Invocation.of("run", job, "--out", out, "--strict").assertRefused(3, "1 of 2 runs failed");
    }

    @Test
    void badInputIsCode2AndNothingIsWritten() throws IOException {
        Path out = folder.resolve("out");
        Path good = file("good.yaml", "model: sir\ntime: 1");
        Path bad = file("bad.yaml", "model: sir\ntime: 1\nsweep: {bta: [1]}");
        Invocation.of("run", bad, "--out", out).assertRefused(2, "bad.yaml:3:9", "did you mean \"beta\"?");
        Invocation.of("run", folder.resolve("none.yaml"), "--out", out).assertRefused(2, "none.yaml");
        Invocation.of("run", good, "--out", out, "--threads", 0).assertRefused(2, "--threads");
        Invocation.of("run", good, "--out", out, "--threads", "two").assertRefused(2, "--threads");
        Invocation.of("run", good, "--out", out, "--shard", "0/3").assertRefused(2, "K from 1 to N");
        Invocation.of("run", good, "--out", out, "--fersh").assertRefused(2, "did you mean \"--fresh\"?");
        Invocation.of("run", good, "--out", bad).assertRefused(2, "a file, not a folder");
        Invocation.of("rnu", good).assertRefused(2, "did you mean \"run\"?");
        Invocation.of().assertRefused(2, "Usage");
        Invocation.of("status", out).assertRefused(2, "no such folder");
        Invocation.of("query", folder, "select 1").assertRefused(2, "no episweep.mv.db");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("good.yaml", "bad.yaml");
    }

    @Test
    void aFolderThatCannotBeMadeIsCode1() throws IOException {
        Path job = file("job.yaml", "model: sir\ntime: 1");
        Invocation.of("run", job, "--out", job.resolve("out")).assertRefused(1, "cannot write here");
    }

    @Test
    void simulatePrintsExponentialDecayAndFormulasWithCommas() throws IOException {
        Path model = file("decay.yaml", DECAY);
        List<String> lines = done(
                        "simulate", model, "--time", 2, "--every", "1/2", "--set", "k=1", "--columns", "x, max(x, 0.5)")
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(6).startsWith("t,x,\"max(x, 0.5)\"", "0.0,1.0,1.0");
        assertThat(lines.get(5)).startsWith("2.0,").endsWith(",0.5");
        assertThat(Double.parseDouble(lines.get(5).split(",")[1])).isCloseTo(Math.exp(-2), within(1e-8));
        Invocation.of("simulate", model, "--time", 9, "--set", "a=5").assertRefused(1, "the run failed");
        Invocation.of("simulate", model, "--time", -1).assertRefused(2, "--time");
        Invocation.of("simulate", model, "--time", 1, "--every", 0).assertRefused(2, "--every");
        Invocation.of("simulate", model, "--time", 1, "--every", 1e-12).assertRefused(2, "limit");
        Invocation.of("simulate", model, "--time", 1, "--columns", "y").assertRefused(2, "\"y\"");
    }

    @Test
    void newGivesAJobThatReadsForEveryBuiltInModelWithItsCommentsSwitchedOn() throws IOException {
        assertThat(done("models").out().lines().map(line -> line.split(" ")[0]))
                .containsExactlyElementsOf(Models.builtIn());
        assertThat(done("models", "sir").out()).isEqualTo(Models.text("sir"));
        for (String model : Models.builtIn()) {
            String job = done("new", model).out().replaceAll("\n# ", "\n");
            assertThat(Jobs.read(file("new.yaml", job), List.of()).design().size())
                    .isEqualTo(31);
        }
    }

    @Test
    void theVersionIsThePoms() throws IOException {
        String version =
                done("--version").out().lines().findFirst().orElseThrow().replace("episweep ", "");
        assertThat(Files.readString(Path.of("pom.xml")))
                .containsPattern("\n  <version>" + Pattern.quote(version) + "<");
    }

    @Test
    void theManualHasEveryCommandAndOption() throws IOException {
        String manual = Files.readString(Path.of("docs/commands.md"));
        for (CommandLine command : Main.commandLine().getSubcommands().values()) {
            assertThat(manual).contains("`" + command.getCommandName());
            assertThat(done(command.getCommandName(), "--help").out()).contains("Usage");
            command.getCommandSpec()
                    .options()
                    .forEach(option -> assertThat(manual).contains(option.longestName()));
        }
    }

    @Test
    void theManualsExamplesRun() throws IOException {
        Matcher block = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs/commands.md")));
        List<String> lines =
                block.results().flatMap(found -> found.group(1).lines()).toList();
        for (String line : lines) {
            List<String> words = new ArrayList<>(Pattern.compile("\"([^\"]*)\"|\\S+")
                    .matcher(line)
                    .results()
                    .skip(1)
                    .map(word -> word.group(1) != null ? word.group(1) : word.group())
                    .map(word -> word.matches("out/.*|.*\\.yaml")
                            ? folder.resolve(word).toString()
                            : word)
                    .toList());
            if (words.get(0).equals("run")) {
                String shard =
                        line.contains("--shard") ? "-shard-" + words.get(3).replace("/", "-of-") : "";
                words.addAll(
                        List.of("--out", folder.resolve("out/first" + shard).toString()));
            }
            int redirect = words.indexOf(">");
            String printed = done(words.subList(0, redirect < 0 ? words.size() : redirect)
                            .toArray())
                    .out();
            if (redirect > 0) {
                Files.writeString(Path.of(words.get(redirect + 1)), printed);
            }
        }
        assertThat(folder.resolve("out/merged/results.csv"))
                .hasSameBinaryContentAs(folder.resolve("out/first/results.csv"));
    }
}
