package episweep.input.sbml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.api.Job;
import episweep.cli.Main;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.sweep.Swept;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/sbml.md, the import, and files as they are really saved. */
class FilesTest {
    private static final String SIRS = "data/sirs.xml";

    @TempDir
    Path folder;

    private static String printed(int exit, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        assertThat(Main.execute(new PrintWriter(out), new PrintWriter(err), args))
                .as(err::toString)
                .isEqualTo(exit);
        return (exit == 0 ? out : err).toString();
    }

    private static String example(int index) throws IOException {
        return Pattern.compile("(?s)```yaml\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/sbml.md")))
                .results()
                .toList()
                .get(index)
                .group(1);
    }

    @Test
    void theManualsJobHasTheR0OfMassAction() throws IOException {
        Swept swept = Swept.of(example(0));
        assertThat(swept.number(5, "r0")).isCloseTo(0.0005 * (10_000 / 20.0) / 0.1, within(1e-12));
        assertThat(swept.number(5, "density")).isCloseTo(swept.number(5, "peak_infected") / 20, within(1e-6));
        assertThat(swept.texts("regime")).startsWith("disease_free", "threshold", "endemic");
    }

    @Test
    void theImportIsAsTheManualShowsIt() throws IOException {
        assertThat(printed(0, "import", SIRS)).isEqualTo(example(1));
        assertThat(printed(0, "import", SIRS, "--infected", "I,R")).contains("infected: [I, R]\n");
    }

    @Test
    void aNewJobHasTheProposedInfected() {
        assertThat(Swept.of(printed(0, "new", SIRS)).number(1, "r0")).isCloseTo(1.25, within(1e-12));
    }

    @Test
    void aJobWithoutInfectedSaysThatItOnlyIntegrates() {
        String rest = "\ntime: 1\nreport: false";
        Job bare = Job.parse("model: " + SIRS + rest);
        for (int run = 0; run < 2; run++) {
            assertThat(bare.run(folder).warnings())
                    .singleElement()
                    .asString()
                    .contains("only integrates", "infected: [");
        }
        assertThat(Job.parse("model: {file: " + SIRS + ", infected: [I]}" + rest)
                        .run(folder)
                        .warnings())
                .isEmpty();
    }

    @Test
    void mistakesOnTheCommandLineAreNamed() {
        assertThat(printed(2, "import", SIRS, "--infected", "X")).contains("\"X\"");
        assertThat(printed(2, "import", "sir")).contains("a model file already");
        assertThat(printed(2, "import", "none.xml")).contains("there is no file");
        assertThat(printed(2, "simulate", SIRS, "--time", "1", "--columns", "[beta]"))
                .contains("no species \"beta\"");
    }

    @Test
    void anImportThatWouldNotBeReadSaysSo() throws IOException {
        String text = Document.plain().species("A", 0).rate("A", "(eq @time 5)").text();
        Path file = Files.writeString(folder.resolve("instant.xml"), text);
        assertThat(printed(2, "import", file.toString())).contains("edit this", "an instant only");
    }

    @Test
    void copiesOfAParameterGoUnlessAnEventSetsThemApart() {
        Document document = Document.plain()
                .species("A", 0)
                .parameter("k", 1)
                .parameter("m", 10)
                .add("Parameters", "<parameter id='ModelValue_1' name='Initial for k'/>")
                .add("Parameters", "<parameter id='ModelValue_2' name='Initial for m'/>")
                .add("Parameters", "<parameter id='unused'/>")
                .start("ModelValue_1", "k")
                .start("ModelValue_2", "m")
                .rate("A", "(plus ModelValue_1 ModelValue_2)")
                .event("(gt @time 1)", "m", "0");
        assertThat(document.read().modelFile(List.of(), Document::analyse))
                .contains("A: k + initial_m\n", "nothing uses them: unused\n");
        document.reaches(2, "A", 22);
    }

    @Test
    void namesStayTextAndNeverClash() {
        String name = "x&#10;flows: [&quot;#, {} Tânö 户 \u0085\u2028";
        String text = Document.plain()
                .species("species_1", "name='k' initialAmount='1'")
                .species("species_2", "name='β cells' initialAmount='1'")
                .species("B", "name='" + name + "' initialAmount='1'")
                .parameter("k", 1)
                .reaction("species_1 > species_2", "k")
                .reaction("B >", "k")
                .text()
                .replace("id='r1'", "id='r1' name='" + name + "'");
        Model model = Models.parse(SbmlModel.parse("a.xml", text).modelFile(List.of(), Document::analyse), "a.yaml");
        assertThat(model.compartmentNames()).containsExactly("species_1", "β_cells", "B");
        assertThat(model.compartments().get(2).about()).isEqualTo("x flows: [\"#, {} Tânö 户");
    }

    @Test
    void theEncodingAndLineEndsDoNotMatter() throws IOException {
        String text = Files.readString(Path.of(SIRS));
        String expected = SbmlModel.read(Path.of(SIRS)).modelFile(List.of(), Document::analyse);
        for (byte[] bytes : List.of(
                ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8),
                ("\n\n" + text.replace('\n', '\r')).getBytes(UTF_8),
                text.replace("UTF-8", "utf-16").getBytes(UTF_8),
                text.getBytes(UTF_16),
                text.getBytes(UTF_16LE),
                text.replace("UTF-8", "ISO-8859-1").getBytes(ISO_8859_1),
                text.replace("UTF-8", "IBM850").getBytes(Charset.forName("IBM850")))) {
            assertThat(SbmlModel.read(Files.write(folder.resolve("sirs.xml"), bytes))
                            .modelFile(List.of(), Document::analyse))
                    .isEqualTo(expected);
        }
    }

    /** JDK 25 has these limits by default, and the system properties put them on any JDK. */
    @Test
    void theLimitsOfTheJdksXmlReaderDoNotMatter() {
        Map<String, String> limits = Map.of(
                "jdk.xml.totalEntitySizeLimit", "100000",
                "jdk.xml.maxGeneralEntitySizeLimit", "100000",
                "jdk.xml.entityExpansionLimit", "2500",
                "jdk.xml.entityReplacementLimit", "100000",
                "jdk.xml.elementAttributeLimit", "200",
                "jdk.xml.maxElementDepth", "100");
        String attributes =
                IntStream.range(0, 300).mapToObj(k -> " a" + k + "='&lt;'").collect(Collectors.joining());
        String notes = "<p" + attributes + ">" + "<b>".repeat(150) + "&amp;&#955;".repeat(110_000) + "</b>".repeat(150)
                + "</p>";
        Document document = Document.plain().parameter("k", 2).add("Parameters", "<notes>" + notes + "</notes>");
        limits.forEach(System::setProperty);
        try {
            assertThat(document.read().model().defaults()).containsEntry("k", 2.0);
        } finally {
            limits.keySet().forEach(System::clearProperty);
        }
    }
}
