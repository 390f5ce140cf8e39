package episweep.input.sbml;

import static episweep.input.sbml.Document.math;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import episweep.input.model.Models;
import episweep.input.text.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RefusalsTest {
    private static final String COMP = "xmlns:comp='http://www.sbml.org/sbml/level3/version1/comp/version1'";

    private static Document base() {
        return Document.plain().species("A", 1).parameter("k", 1);
    }

    private static void says(String expected, String message) {
        assertTrue(message.contains(expected), message);
    }

    static Stream<Arguments> faults() {
        String delay = "<delay>" + math("2") + "</delay>";
        String priority = "<priority>" + math("k") + "</priority>";
        return Stream.of(
                arguments(base().add("Rules", "<algebraicRule/>"), "<algebraicRule", "algebraic rules"),
                arguments(base().add("Reactions", "<reaction id='r' fast='true'/>"), "<reaction ", "fast reaction"),
                arguments(base().add("Reactions", "<reaction id='r'/>"), "<reaction ", "no kinetic law"),
                arguments(base().event("", "", "(gt A 1)", delay, "k", "2"), "<delay", "delayed events"),
                arguments(base().event("", "", "(gt A 1)", priority, "k", "2"), "<priority", "<priority>"),
                arguments(base().add("Constraints", "<constraint/>"), "<constraint", "constraints"),
                arguments(base().add("Rules", "<comp:port " + COMP + "/>"), "<comp:port", "package \"comp\""),
                arguments(base().add("Rules", "<rateRules/>"), "<rateRules", "not known inside <listOfRules>"),
                arguments(base().species("B", "initialamount='1'"), "<species id='B'", "\"initialamount\""),
                arguments(base().species("B", "initialAmount='0,5'"), "<species id='B'", "is not a number"),
                arguments(base().species("B", "").rate("B", "1"), "<species id='B'", "no value at the start"),
                arguments(base().parameter("A", 2), "<parameter id='A'", "used twice"),
                arguments(base().rate("A", "(@delay A 1)"), "<csymbol", "delay function"),
                arguments(base().rate("A", "(gcd 4 6)"), "<gcd", "<gcd>"),
                arguments(base().rate("A", "(divide k)"), "<divide", "takes 2 arguments"),
                arguments(base().rate("A", "kk"), "<ci>kk", "\"kk\" is not declared"),
                arguments(base().rule("k", "(plus k 1)"), "<parameter id='k'", "through itself"),
                arguments(base().function("f", "x", "(:f x)"), "<functionDefinition ", "calls itself"),
                arguments(base().rate("A", "1").reaction("A >", "1"), "<speciesReference", "cannot change \"A\""));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultIsNamedWithItsLine(Document document, String element, String cause) {
        String text = document.text();
        long line = text.substring(0, text.indexOf(element) + 1).lines().count();
        says("test.xml:" + line + ":", document.refusal());
        says(cause, document.refusal());
    }

    @Test
    void onlyAPackageThatIsRequiredOrUsedIsRefused() {
        String text = base().text();
        says("package \"comp\"", Document.refusal(text.replace("level=", COMP + " comp:required='true' level=")));
        SbmlModel optional = SbmlModel.parse("a.xml", text.replace("level=", COMP + " comp:required='false' level="));
        assertEquals(List.of("cell", "A", "k"), optional.model().parameterNames());
    }

    @Test
    void otherKindsOfFileAreToldApart() {
        says("Level 1", Document.refusal("<sbml xmlns='http://www.sbml.org/sbml/level1' level='1'/>"));
        says("not an SBML file", Document.refusal("<html/>"));
        says("the file is empty", Document.refusal(""));
        says("not well-formed", Document.refusal(base().text().substring(0, 150)));
    }

    @Test
    void noDoctypeIsReadAndNoOtherFile(@TempDir Path folder) throws IOException {
        String other =
                Files.writeString(folder.resolve("other"), "private").toUri().toString();
        String text = base().text().replace("<model>", "<model><notes>&e;</notes>");
        for (String doctype :
                List.of("SYSTEM '" + other + "'", "[<!ENTITY e SYSTEM '" + other + "'>]", "[<!ENTITY e 'a'>]")) {
            String message = Document.refusal("<!DOCTYPE sbml " + doctype + ">\n" + text);
            says("test.xml:1:", message);
            says("a DOCTYPE is not allowed", message);
            assertFalse(message.contains("private"));
        }
        String include = "<include xmlns='http://www.w3.org/2001/XInclude' parse='text' href='" + other + "'/>";
        says("unexpected namespace", base().add("Rules", include).refusal());
    }

    @Test
    void aModelHasTheLimitsOfAModelFile() {
        says("1000 levels", base().rate("A", "(plus" + " k".repeat(2000) + ")").refusal());
        says("200 characters in a name", base().parameter("x".repeat(201), 1).refusal());
        Document document = Document.plain();
        for (int k = 0; k <= 2000; k++) {
            document.species("x" + k, 1).rate("x" + k, "1");
        }
        says("2,000 compartments", document.refusal());
    }

    @Test
    void functionsCannotDoubleWithoutEnd() {
        Document document = base().function("f0", "x", "(plus x (sin x))");
        for (int k = 1; k < 60; k++) {
            document.function("f" + k, "x", "(:f%d (:f%d x))".formatted(k - 1, k - 1));
        }
        says("more than 20000 operations", document.refusal());
    }

    @Test
    void aDamagedFileIsRefusedOrElseImportsToAModelThatReads() {
        String text = new Document()
                .compartment("cell", "size='2' constant='false'")
                .species("S", "initialConcentration='1'")
                .species("I", 1)
                .species("R", 0)
                .parameter("k", 1)
                .parameter("N", 1)
                .function("f", "x", "(times 2 x)")
                .start("k", "(:f I)")
                .rule("N", "(plus S I (@rateOf R))")
                .rate("cell", "k")
                .rate("R", "I")
                .reaction("S I > 2*I", "(divide (times k S I) N)", "<localParameter id='k' value='7'/>")
                .event("(gt I @time)", "cell", "S")
                .event("(gt I 2)", "R", "k")
                .text();
        List<MatchResult> parts = Pattern.compile(
                        "(?<=')[\\w.]+(?=')|(?<=>)\\w+(?=<)|<\\w+[^<>]*/>| \\w+='[^']*'|<ci>\\w+</ci>")
                .matcher(text)
                .results()
                .toList();
        List<String> words =
                new ArrayList<>(List.of("", "", "", "0", "NaN", "<ci>cell</ci>", "<ci>r1</ci>", "<ci>f</ci>"));
        parts.forEach(part -> words.add(part.group()));
        Random random = new Random(1);
        int read = 0;
        for (int k = 0; k < 300; k++) {
            MatchResult part = parts.get(random.nextInt(parts.size()));
            String damaged = text.substring(0, part.start())
                    + words.get(random.nextInt(words.size()))
                    + text.substring(part.end());
            String yaml;
            try {
                yaml = SbmlModel.parse("test.xml", damaged).modelFile(List.of(), Document::analyse);
            } catch (InputException refused) {
                says("test.xml:", String.valueOf(refused.getMessage()));
                continue;
            }
            Models.parse(yaml, "test.yaml");
            read++;
        }
        assertTrue(read > 10, "only " + read + " were read");
    }
}
