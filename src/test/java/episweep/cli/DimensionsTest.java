package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model with dimensions and data files, through the commands. */
class DimensionsTest {
    private static final String MODEL = """
        dimensions:
          age: {file: people.csv, column: age}
        compartments:
          S[age]: N[age] - 1
          I[age]: 1
        infected: [I]
        parameters:
          N[age]: {file: people.csv, column: people}
          C[age, age]: {file: contacts.csv}
          risk[age]: 1
          gamma: 2
        flows:
          - S[age] -> I[age]: risk[age]*S[age]*sum(C[age, j]*I[j]/N[j] for j in age)
          - I[age] -> S[age]: gamma*I[age]
        """;

    @TempDir
    Path folder;

    private Path model() throws IOException {
        Files.writeString(folder.resolve("people.csv"), "age,people\n\"[0,65)\",3000\n65+,1000\n");
        Files.writeString(folder.resolve("contacts.csv"), "3,1\n3,1\n");
        return Files.writeString(folder.resolve("model.yaml"), MODEL);
    }

    @Test
    void theDataBelongToTheSweepWhichIsMergedWithoutThem() throws IOException {
        model();
        Path job = Files.writeString(folder.resolve("job.yaml"), """
        model: model.yaml
        sweep:
          risk["65+"]: [0.5, 1]
        time: 5
        outputs:
          share[age]: {final: I[age]/N[age]}
        strata: true
        """);
        Path single = folder.resolve("single");
        Path merged = folder.resolve("merged");
        done("run", job, "--out", single);
        done("run", job, "--shard", "1/2", "--out", folder.resolve("1"));
        done("run", job, "--shard", "2/2", "--out", folder.resolve("2"));
        Files.delete(folder.resolve("contacts.csv"));
        done("merge", folder.resolve("1"), folder.resolve("2"), "--out", merged);
        for (String name : new String[] {"results.csv", "strata.csv", "report.html"}) {
            assertThat(merged.resolve(name)).hasSameBinaryContentAs(single.resolve(name));
        }
        Files.writeString(folder.resolve("contacts.csv"), "3;1\r\n3,0;1\r\n");
        assertThat(done("run", job, "--out", merged).err()).contains("already finished");
        Files.writeString(folder.resolve("contacts.csv"), "6,2\n6,2\n");
        assertThat(done("run", job, "--out", merged).err()).doesNotContain("already finished");
        // Mixing is proportionate, so R0 is 8/2, and 1 - 1/R0 of each level is infected.
        assertThat(done("query", merged, "select age, round(endemic_I) i from strata where run = 2")
                        .out())
                .containsPattern("(?s)\"\\[0,65\\)\",2250.*65\\+,750");
    }

    @Test
    void theOtherCommandsTakeElementsAndWholeArrays() throws IOException {
        Path model = model();
        assertThat(done("analyze", model, "--set", "risk=[2, 2]").out())
                .contains("R0 = ", "= 4", "C[\"65+\", \"65+\"]");
        assertThat(done("simulate", model, "--time", 0, "--columns", "sum(S),C[first, last]")
                        .out())
                .endsWith("0.0,3998.0,1.0\n");
        assertThat(done("bifurcate", model, "--along", "risk", "--from", 0.1, "--to", 1, "--out", folder)
                        .out())
                .containsPattern("\n0\\.(5|49999)[0-9]*,risk,transcritical_forward");
    }

    @Test
    void aModelOfManyLevelsIsAnalysedInNumbers() throws IOException {
        Path model = Files.writeString(
                folder.resolve("many.yaml"),
                MODEL.replace("{file: people.csv, column: age}", "{from: 1, to: 16}")
                        .replace("{file: people.csv, column: people}", "1000")
                        .replace("{file: contacts.csv}", "0.5"));
        assertThat(done("analyze", model).out())
                .contains("R0 = 4\n", "analysed in numbers", "C[age, age] = 0.5", "S[age] -> I[age]")
                .containsPattern("total +4000 +12000\n")
                .containsPattern("gamma +2 +-1\\b");
    }
}
