package episweep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BifurcateTest {
    private static final String LEAKY = "src/test/resources/episweep/bifurcation/leaky.yaml";

    @Test
    void printsTheSpecialPointsAndWritesTheBranchesAroundTheFold(@TempDir Path folder) throws IOException {
        Invocation run =
                Invocation.done("bifurcate", LEAKY, "--along", "beta", "--from", 9, "--to", 3, "--out", folder);
        assertThat(run.out().lines().toList())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .isEqualTo("beta,along,kind,r0,frequency,at_S,at_V,at_I,note,criticality"),
                        line -> assertThat(line).startsWith("4.473801121").contains(",beta,fold,"),
                        line -> assertThat(line).contains(",beta,transcritical_backward,"));
        List<String> lines = Files.readAllLines(folder.resolve("branches.csv"));
        assertThat(lines.get(0)).isEqualTo("branch,beta,r0,stability,growth,S,V,I");
        List<String> parts = new ArrayList<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",", -1);
            String part = cells[0] + " " + cells[3];
            if (parts.isEmpty() || !parts.get(parts.size() - 1).equals(part)) {
                parts.add(part);
            }
            double force =
                    Double.parseDouble(cells[1]) * (Double.parseDouble(cells[5]) + 0.1 * Double.parseDouble(cells[6]));
            assertThat((force - 1.01) * Double.parseDouble(cells[7])).isCloseTo(0, within(1e-12));
        }
        assertThat(parts)
                .containsExactly(
                        "1 stable", "1 marginal", "1 unstable", "2 marginal", "2 unstable", "2 marginal", "2 stable");
    }

    @Test
    void rangeWithoutABifurcationSaysSo(@TempDir Path folder) {
        Invocation run =
                Invocation.done("bifurcate", "sir", "--along", "beta", "--from", 1, "--to", 2, "--out", folder);
        assertThat(run.out()).hasLineCount(1);
        assertThat(run.err()).contains("no bifurcation");
    }

    @ParameterizedTest
    @CsvSource({
        "bta, 0, 1, did you mean \"beta\"",
        "beta, 1, 1, must differ",
        "beta, x, 1, --from",
        "sigma, 0, 2, above its max",
        "S, -1, 1, cannot be negative"
    })
    void badRangeIsRefusedAndNothingIsWritten(
            String along, String from, String to, String words, @TempDir Path folder) {
        Invocation.of("bifurcate", LEAKY, "--along", along, "--from", from, "--to", to, "--out", folder)
                .assertRefused(2, words);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void jobStoresItsTableInTheDatabase(@TempDir Path folder) {
        Invocation.done("run", "jobs/backward-bifurcation.yaml", "--out", folder, "--quiet");
        assertThat(Invocation.done(
                                "query", folder, "select sigma, kind from bifurcations where sigma = 0.1 order by beta")
                        .out())
                .isEqualTo("sigma,kind\n0.1,fold\n0.1,transcritical_backward\n");
    }

    /** Logistic growth between pulses that keep the share p has a cycle with the multiplier exp(−2)/p. */
    @Test
    void writesTheCyclesOfAForcedModel(@TempDir Path folder) throws IOException {
        Path model = Files.writeString(folder.resolve("pulsed.yaml"), """
                compartments: {S: 1.9, I: 0.1}
                infected: [I]
                parameters: {p: 0.5}
                flows:
                  - S -> I: S*I
                  - I -> S: I
                events:
                  - {every: 2, set: {I: p*I, S: S + (1 - p)*I}}
                """);
        Invocation run =
                Invocation.done("bifurcate", model, "--along", "p", "--from", 0.1, "--to", 0.9, "--out", folder);
        assertThat(run.out().lines().skip(1))
                .singleElement()
                .asString()
                .startsWith("0.13533528")
                .contains(",threshold,");
        List<String> lines = Files.readAllLines(folder.resolve("cycles.csv"));
        assertThat(lines.get(0)).isEqualTo("branch,p,period,stability,multiplier,low,high,low_S,high_S,low_I,high_I");
        assertThat(lines.subList(1, lines.size())).hasSizeGreaterThan(20).allSatisfy(line -> {
            String[] cells = line.split(",", -1);
            assertThat(Double.parseDouble(cells[1]) * Double.parseDouble(cells[4]) / Math.exp(-2))
                    .isBetween(0.999999, 1.000001);
        });
    }
}
