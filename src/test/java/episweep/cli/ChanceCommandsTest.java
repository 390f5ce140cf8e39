package episweep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChanceCommandsTest {
    private static final String DIMERS = """
            <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="dimers">
              <listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
              <listOfSpecies>
                <species id="P" compartment="cell" initialAmount="41"/>
                <species id="D" compartment="cell" initialAmount="0"/>
              </listOfSpecies>
              <listOfReactions><reaction id="pairing" reversible="false">
                <listOfReactants><speciesReference species="P" stoichiometry="2"/></listOfReactants>
                <listOfProducts><speciesReference species="D"/></listOfProducts>
                <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>P</ci></math></kineticLaw>
              </reaction></listOfReactions>
            </model></sbml>
            """;

    @TempDir
    Path folder;

    @Test
    void simulatePrintsTheReplicatesOfAJobWithTheSameSeed() throws IOException {
        Path model = Files.writeString(folder.resolve("dimers.xml"), DIMERS);
        List<String> lines = Invocation.done(
                        "simulate", model, "--time", 30, "--every", 0.5, "--replicates", 2, "--seed", 9)
                .out()
                .lines()
                .toList();
        assertThat(lines)
                .hasSize(123)
                .startsWith("replicate,t,P,D", "1,0.0,41.0,0.0")
                .endsWith("2,30.0,1.0,20.0");

        Path job = Files.writeString(
                folder.resolve("job.yaml"),
                "{model: dimers.xml, time: 30, trajectories: {every: 0.5}, stochastic: {replicates: 2, seed: 9}}");
        Path out = folder.resolve("out");
        Invocation.done("run", job, "--out", out);
        assertThat(Files.readAllLines(out.resolve("trajectories.csv")))
                .endsWith(lines.get(1), lines.subList(2, 123).toArray(String[]::new));
        String report = Files.readString(out.resolve("report.html"));
        Invocation.done("report", out);
        assertThat(out.resolve("report.html"))
                .as("from the stored job, which lists the reactions")
                .hasContent(report);
        Invocation.of("simulate", model, "--time", 1, "--seed", 9).assertRefused(2, "--seed", "needs --replicates");
    }

    @Test
    void shardsOfDrawsAndReplicatesMergeIntoTheSameFiles() throws IOException {
        Files.writeString(folder.resolve("cases.csv"), "day,ill\n2,9\n4,14\n6,25\n8,36\n");
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                model:
                  compartments: {S: 295, I: 5, R: 0}
                  infected: [I]
                  parameters: {beta: 0.4}
                  flows:
                    - S -> I: beta*S*I/300
                    - I -> R: 0.2*I
                fit:
                  data: {file: cases.csv, time: day}
                  observe: {ill: {value: I, noise: poisson}}
                  estimate: {beta: [0.1, 1]}
                  draws: 20
                stochastic: {replicates: 7}
                trajectories: {every: 20}
                statistics: {over_time: [I]}
                time: 40
                """);
        Path whole = folder.resolve("whole");
        Invocation.done("run", job, "--out", whole, "--threads", 2);
        for (int shard = 1; shard <= 3; shard++) {
            Invocation.done("run", job, "--out", folder.resolve("parts/" + shard), "--shard", shard + "/3");
        }
        Path merged = folder.resolve("merged");
        Invocation.done(
                "merge",
                folder.resolve("parts/1"),
                folder.resolve("parts/2"),
                folder.resolve("parts/3"),
                "--out",
                merged);
        for (String file :
                List.of("results.csv", "summary.csv", "sensitivity.csv", "summary_over_time.csv", "report.html")) {
            assertThat(merged.resolve(file)).hasSameBinaryContentAs(whole.resolve(file));
        }
        assertThat(number(whole, "select count(*) from results")).isEqualTo(140);
        assertThat(number(whole, "select count(*) from summary_over_time")).isEqualTo(60);
        assertThat(number(whole, """
                select max(abs(mean - (select avg(total_infections) from results r where r.beta = s.beta))) as gap
                from summary s where output = 'total_infections' and n = 7""")).isCloseTo(0, within(1e-9));
        assertThat(whole.resolve("report.html")).content().contains("The chance of a major outbreak is", "draw.chance");
    }

    private static double number(Path out, String query) {
        return Double.parseDouble(
                Invocation.done("query", out, query).out().lines().toList().get(1));
    }
}
