package episweep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalyzeTest {
    private static final Path PAGE = Path.of("docs/analyze.md");

    @Test
    void theManualShowsWhatIsPrinted() throws IOException {
        Matcher example = Pattern.compile("```text\n\\$ bin/episweep (.*?)\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(PAGE));
        assertThat(example.find()).isTrue();
        assertThat(Invocation.done((Object[]) example.group(1).split(" ", -1)).out())
                .isEqualTo(example.group(2));
    }

    @Test
    void aGrowingPopulationGetsItsR0AndNoFormulaThatItsSharesDoNotObey(@TempDir Path folder) throws IOException {
        Path model = Files.writeString(folder.resolve("growing.yaml"), """
                compartments: {S: 990, I: 10}
                infected: [I]
                flows: [-> S: 0.03*(S + I), S -> I: 0.5*S*I/(S + I), I -> S: 0.24*I, S ->: 0.01*S, I ->: 0.01*I]
                """);
        assertThat(Invocation.done("analyze", model).out())
                .contains("into I: 0.5*S*I/(S + I)", "S = 540", "eigenvalues: -0.23", "shares")
                .doesNotContain("Routh");
    }

    @Test
    void jsonHasTheFiguresAndTheManualNamesEveryKey() throws IOException {
        Map<String, String> json = leaves(
                Invocation.done("analyze", "tb", "--set", "omega2=0", "--json").out());
        assertThat(Double.parseDouble(json.getOrDefault("/r0", ""))).isCloseTo(2.989209, within(1e-6));
        assertThat(json)
                .containsEntry("/regime", "endemic")
                .containsEntry("/region/0/formula/latex", "\\frac{\\delta}{\\mu}")
                .containsEntry("/next_generation/F/0/formula/text", "beta1*S")
                .containsEntry("/equilibria/0/routh_hurwitz/holds", "false")
                .containsEntry("/equilibria/0/global/function", "null")
                .containsEntry("/equilibria/1/global/verdict", "proved");
        assertThat(Files.readString(PAGE))
                .contains(json.keySet().stream()
                        .flatMap(path -> List.of(path.split("/", -1)).stream())
                        .filter(key -> key.matches("\\D.*"))
                        .map(key -> "`" + key + "`")
                        .distinct()
                        .toList());
    }

    @Test
    void anSbmlFileNeedsItsInfectedNamed() {
        assertThat(Invocation.done("analyze", "data/sirs.xml").out())
                .contains("Equations", "names no infected")
                .doesNotContain("Regime");
        assertThat(Invocation.done("analyze", "data/sirs.xml", "--infected", "I")
                        .out())
                .contains("R0 = ", "Disease-free equilibrium");
        Invocation.of("analyze", "sir", "--set", "bta=1").assertRefused(2, "beta");
    }

    @Test
    void aSeasonalModelHasItsEquationsAndTotalsAndSaysWhyNoMore(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("seasonal.yaml"), """
                compartments: {S: 9, I: 1}
                infected: [I]
                flows:
                  - S -> I: (2 + cos(t))*S*I
                  - I -> S: I
                """);
        assertThat(leaves(Invocation.done("analyze", file, "--json").out()))
                .containsEntry("/r0", "null")
                .containsEntry("/regime", "time_varying")
                .containsEntry("/long_run/regime", "endemic")
                .containsEntry("/conserved/0/sum/text", "S + I")
                .containsEntry("/conserved/0/value", "10.0")
                .containsEntry("/notes/0", "no r0 or equilibria: the rates depend on t");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            beta*S*I^p            | 1   | R0 = beta*p/gamma | p - 1 = 0 and p > 0
            beta*S*I^p            | 2   | R0 = 0            | p - 1 > 0 and p > 0
            beta*S*I/(1 + I^p)    | 2   | R0 = beta/gamma   | hold only while p > 0
            beta*S*I^p            | 0.8 | (no finite value) | no r0
            beta*S*sqrt(I)        | 1   | (no finite value) | no r0
            """)
    void aFormulaIsPlainOrSaysThatItHasNoValueWhereNobodyIsInfected(
            String incidence, String p, String line, String note, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("power.yaml"), """
                compartments: {S: 0.9, I: 0.1}
                infected: [I]
                parameters: {beta: 5, gamma: 2, p: %s}
                flows:
                  - -> S: 1 - S
                  - S -> I: %s
                  - I ->: gamma*I
                """.formatted(p, incidence));
        String text = Invocation.done("analyze", file).out();
        assertThat(text).contains(line + "\n", note);
        assertThat(text + Invocation.done("analyze", file, "--json").out())
                .doesNotContain("0^", "/0)", "log(0)", "NaN", "Infinity");
    }

    private static Map<String, String> leaves(String json) throws IOException {
        Map<String, String> leaves = new HashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            while (parser.nextToken() != null) {
                if (parser.currentToken().isScalarValue()) {
                    leaves.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
                }
            }
        }
        return leaves;
    }
}
