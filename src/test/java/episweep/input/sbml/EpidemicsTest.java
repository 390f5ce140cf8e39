package episweep.input.sbml;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import episweep.sweep.Swept;
import java.util.List;
import org.junit.jupiter.api.Test;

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
        assertEquals(List.of("I"), sirs.read().proposedInfected());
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
        assertEquals(List.of("I", "x1", "x2"), document.read().proposedInfected());
    }

    @Test
    void chemistryHasNoInfected() {
        Document document =
                people().species("C", 0).reaction("S I > C", "(times S I)").reaction("C > S I", "C");
        assertEquals(List.of(), document.read().proposedInfected());
        assertTrue(document.read().modelFile(List.of()).startsWith("# No transmission was found"));
    }
}
