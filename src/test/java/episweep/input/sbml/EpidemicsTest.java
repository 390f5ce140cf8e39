package episweep.input.sbml;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.text.InputException;
import episweep.sweep.Swept;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However an epidemic is written down, its infected are found and its R0 is the textbook's. */
class EpidemicsTest {
    private static Document people() {
        return Document.plain()
                .species("S", 0.99)
                .species("I", 0.01)
                .parameter("beta", 0.6)
                .parameter("gamma", 0.2);
    }

    private static void isSis(Document document, double r0) {
        Swept row = document.analysed();
        assertEquals(r0, row.number(1, "r0"), 1e-12);
        assertEquals(1 - 1 / r0, row.number(1, "endemic_I"), 1e-9);
    }

    @Test
    void asMassAction() {
        isSis(people().reaction("S I > 2*I", "(times beta S I)").reaction("I > S", "(times gamma I)"), 3);
    }

    @Test
    void asOneReversibleReaction() {
        isSis(people().reaction("S > I", "(minus (times beta S I) (times gamma I))"), 3);
    }

    @Test
    void asOneReversibleReactionWithACommonFactor() {
        isSis(people().reaction("S > I", "(times I (minus (times beta S) gamma))"), 3);
    }

    @Test
    void asOneReactionThatRunsBackwards() {
        isSis(people().reaction("I > S", "(minus (times gamma I) (times beta S I))"), 3);
    }

    @Test
    void withInfectionsThatAreAverted() {
        isSis(
                people().reaction("S > I", "(minus (times beta S I) (times 0.1 S I))")
                        .reaction("I > S", "(times gamma I)"),
                2.5);
    }

    @Test
    void asRateRules() {
        isSis(
                people().rate("S", "(minus (times gamma I) (times beta S I))")
                        .rate("I", "(minus (times beta S I) (times gamma I))"),
                3);
    }

    @Test
    void asBirthsAndDeaths() {
        isSis(
                people().reaction("S >", "(times beta S I)")
                        .reaction("> I", "(times beta S I)")
                        .reaction("I > S", "(times gamma I)"),
                3);
    }

    @Test
    void withACounterOfCases() {
        isSis(
                people().species("cases", 0)
                        .reaction("S > cases I", "(times beta S I)")
                        .reaction("I > S", "(times gamma I)"),
                3);
    }

    @Test
    void withTheSusceptiblesAsWhatIsLeft() {
        isSis(
                Document.plain()
                        .species("S", "boundaryCondition='true'")
                        .species("I", 0.01)
                        .rule("S", "(minus 1 I)")
                        .reaction("S > I", "(times 0.6 S I)")
                        .reaction("I > S", "(times 0.2 I)"),
                3);
    }

    @Test
    void aVectorThatIsInfectedFromABoundaryIsAGenerationToo() {
        Document rossMacdonald = people().species("free", "boundaryCondition='true'")
                .species("V", 0)
                .rule("free", "(minus 10 V)")
                .reaction("S > I", "(times beta S V)")
                .reaction("I > S", "(times gamma I)")
                .reaction("free > V", "(times 0.3 free I)")
                .reaction("V >", "V");
        assertEquals(Math.sqrt(0.6 * 0.3 * 10 / 0.2), rossMacdonald.analysed().number(1, "r0"), 1e-12);
    }

    @Test
    void recoveredPeopleBesideBoundarySusceptiblesAreNotProposed() {
        Document sirs = Document.plain()
                .species("S", "boundaryCondition='true'")
                .species("I", 0.01)
                .species("R", 0.2)
                .rule("S", "(minus 1 (plus I R))")
                .reaction("S > I", "(times 0.6 S I)")
                .reaction("I > R", "(times 0.2 I)")
                .reaction("R > S", "(times 0.05 R)");
        assertEquals(List.of("I"), sirs.read().proposedInfected(Document::analyse));
        assertEquals(3, sirs.analysed().number(1, "r0"), 1e-12);
        assertEquals(2.0 / 3 / 5, sirs.analysed().number(1, "endemic_I"), 1e-9);
    }

    @Test
    void theLatentAndAReservoirAreInfectedButTheQuarantinedSusceptiblesAreNot() {
        Document document = people().species("x1", 0)
                .species("x2", 0)
                .species("x3", 0)
                .species("x4", 0)
                .reaction("S > x1", "(times beta S x2)")
                .reaction("x1 > I", "x1")
                .reaction("> x2", "I")
                .reaction("x2 >", "x2")
                .reaction("I > x3", "(times gamma I)")
                .reaction("x3 > S", "x3")
                .reaction("S > x4", "(times S I)")
                .reaction("x4 > S", "x4");
        assertEquals(List.of("I", "x1", "x2"), document.read().proposedInfected(Document::analyse));
    }

    @Test
    void chemistryHasNoInfected() {
        Document document =
                people().species("C", 0).reaction("S I > C", "(times S I)").reaction("C > S I", "C");
        assertEquals(List.of(), document.read().proposedInfected(Document::analyse));
        assertTrue(document.read().modelFile(List.of(), Document::analyse).startsWith("# No transmission was found"));
    }

    @Test
    void aRelapseThatStartsLateMakesItsCarriersInfected(@TempDir Path folder) throws IOException {
        String late = "<piecewise><piece><ci>R</ci><apply><gt/><ci>S</ci><cn>0.5</cn></apply></piece>"
                + "<otherwise><cn>0</cn></otherwise></piecewise>";
        for (String relapse : List.of(late, "(times R (gt @time 100))")) {
            Document document = people().species("R", 0)
                    .reaction("S > I", "(times beta S I)")
                    .reaction("I > R", "(times gamma I)")
                    .reaction("R > I", relapse);
            assertTrue(document.printedBy("import", folder).contains("infected: [I, R]"), relapse);
        }
    }

    @Test
    void aListThatTheAnalysisRefusesIsNotProposed() {
        SbmlModel sir = people().reaction("S > I", "(times beta S I)")
                .reaction("I >", "I")
                .read();
        String file = sir.modelFile(List.of(), model -> {
            throw new InputException(model.infection().where(), "refused", "");
        });
        assertTrue(file.startsWith("# No R0 can be computed for those that look infected (I)"), file);
        assertEquals(List.of(), Models.parse(file, "sir.yaml").infection().infected());
    }

    @Test
    void theEngineTakesEveryProposal(@TempDir Path folder) throws IOException {
        List<String> laws = List.of(
                "X",
                "X",
                "(times X Y)",
                "(times X Y Z)",
                "(times X (plus Y 0.1))",
                "(divide (times X Y) (plus 1 Z))",
                "(times X (max 0 (minus @time 9)))",
                "(times X (minus 1 Y))");
        List<String> schemes = List.of("X > W", "X > W", "X > W", "X Y > 2*Y", "X > X W", "X >", "X Y > W");
        Random random = new Random(1);
        int proposals = 0;
        for (int k = 0; k < 40; k++) {
            Document document = people().species("A", 0)
                    .species("B", 0)
                    .reaction("S > I", "(times beta S I)")
                    .reaction("I > A", "(times gamma I)");
            for (int r = 0; r < 3; r++) {
                List<String> names = new ArrayList<>(List.of("S", "I", "A", "B"));
                Collections.shuffle(names, random);
                UnaryOperator<String> filled = text -> Pattern.compile("[WXYZ]")
                        .matcher(text)
                        .replaceAll(letter -> names.get("WXYZ".indexOf(letter.group())));
                document.reaction(
                        filled.apply(schemes.get(random.nextInt(schemes.size()))),
                        filled.apply(laws.get(random.nextInt(laws.size()))));
            }
            String imported = document.printedBy("import", folder);
            Model model = Models.parse(imported, "imported.yaml");
            assertDoesNotThrow(() -> Document.analyse(model), imported);
            assertEquals(
                    imported.contains("\ninfected: "),
                    document.printedBy("new", folder).contains(" infected: "));
            proposals += model.infection().infected().isEmpty() ? 0 : 1;
        }
        assertTrue(proposals > 20, "only " + proposals + " had a proposal");
    }
}
