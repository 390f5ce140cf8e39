package episweep.input.sbml;

import static java.lang.Math.exp;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What SBML's constructs mean, against closed forms. */
class MeaningTest {
    private static Document ofSize(double size) {
        return new Document().compartment("cell", "size='" + size + "' constant='false'");
    }

    @Test
    void aLawSeesConcentrationsAndMovesAmounts() {
        ofSize(4)
                .species("A", "initialConcentration='3'")
                .species("B", "initialAmount='1' hasOnlySubstanceUnits='true'")
                .reaction("A >", "A")
                .reaction("B >", "B")
                .reaches(2, "A,[A],B,[B]", 12 * exp(-0.5), 3 * exp(-0.5), exp(-2), exp(-2) / 4);
    }

    @Test
    void inLevel3ACompartmentOfNoDimensionsIsLikeAnyOther() {
        for (Document document : List.of(
                new Document().compartment("cell", "spatialDimensions='0' size='4'"),
                new Document().compartment("cell", "spatialDimensions='0'").start("cell", "4"),
                new Document()
                        .compartment("cell", "spatialDimensions='0' constant='false'")
                        .rule("cell", "4"))) {
            document.species("A", "initialConcentration='3'")
                    .species("B", "initialConcentration='3' hasOnlySubstanceUnits='true'")
                    .reaction("A >", "A")
                    .reaction("B >", "B")
                    .reaches(2, "A,[A],B", 12 * exp(-0.5), 3 * exp(-0.5), 12 * exp(-2));
        }
    }

    @ParameterizedTest
    @CsvSource({"''", "size='NaN'"})
    void aCompartmentOfNoDimensionsAndNoSizeHoldsAmounts(String size) {
        new Document()
                .compartment("cell", "spatialDimensions='0' " + size)
                .species("A", 3)
                .reaction("A >", "A")
                .reaches(2, "A", 3 * exp(-2));
    }

    @Test
    void wholeLogarithmsAndRootsSurviveAFloorAndACeiling() {
        String cubeRoot = "<apply><floor/><apply><root/><degree><cn>3</cn></degree><ci>A</ci></apply></apply>";
        String base5 = "<apply><ceiling/><apply><log/><logbase><cn>5</cn></logbase><ci>k</ci></apply></apply>";
        Document.plain()
                .species("A", 1000)
                .species("B", 0)
                .parameter("k", 125)
                .parameter("written", 0)
                .parameter("side", 0)
                .parameter("levels", 0)
                .rate("A", "0")
                .rate("B", "(floor (log A))")
                .rule("written", "(floor (log 1000))")
                .rule("side", cubeRoot)
                .rule("levels", base5)
                .reaches(1, "written,B,side,levels", 3, 3, 10, 3);
    }

    @Test
    void aFactorialFollowsItsArgument() {
        Document.plain()
                .species("A", 0)
                .parameter("n", 5)
                .parameter("ways", 0)
                .rule("ways", "(factorial n)")
                .rate("A", "(factorial (floor @time))")
                .reaches(5, "ways,A", 120, 1 + 1 + 2 + 6 + 24);
    }

    @Test
    void aGrowingCompartmentDilutesWhatNoRuleHolds() {
        ofSize(1)
                .species("A", "initialConcentration='6'")
                .species("B", "initialConcentration='6'")
                .species("C", "")
                .rate("cell", "1")
                .rate("B", "1")
                .rule("C", "5")
                .reaches(2, "[A],[B],B,C", 2, 8, 24, 15);
    }

    @Test
    void stoichiometryAndConversionFactorsScaleAReactionAndBoundariesStay() {
        Document.plain()
                .species("A", 10)
                .species("B", "initialAmount='0' conversionFactor='f'")
                .species("C", "initialAmount='2' boundaryCondition='true'")
                .parameter("f", 10)
                .reaction("2*A C > 0.5*B", "C")
                .reaches(1, "A,B,C", 6, 10, 2);
    }

    @Test
    void aLocalParameterHidesAGlobalOneInItsOwnReactionOnly() {
        Document.plain()
                .species("A", 0)
                .species("B", 0)
                .parameter("k", 1)
                .reaction("> A", "k", "<localParameter id='k' value='7'/>")
                .reaction("> B", "k")
                .reaches(1, "A,B,r1_k", 7, 1, 7);
    }

    @Test
    void anInitialAssignmentSeesTheStartOnlyAndARuleSeesThePresent() {
        Document.plain()
                .species("A", 3)
                .parameter("first", 0)
                .parameter("now", 0)
                .parameter("speed", 0)
                .function("twice", "A", "(times 2 A)")
                .start("first", "(plus now @time)")
                .rule("now", "(:twice A)")
                .rule("speed", "(@rateOf A)")
                .rate("A", "first")
                .reaches(1, "first,now,speed", 6, 18, 6);
    }

    @Test
    void anInitialAssignmentDoesNotFollowAnEvent() {
        Document.plain()
                .parameter("k", 1)
                .parameter("kept", 0)
                .parameter("setLater", 0)
                .parameter("follows", 0)
                .start("kept", "k")
                .start("setLater", "k")
                .rule("follows", "k")
                .event("(gt @time 1)", "k", "5")
                .event("(gt @time 3)", "setLater", "9")
                .reaches(2, "kept,setLater,follows", 1, 1, 5);
    }

    @ParameterizedTest
    @CsvSource({"true, 0", "false, 1"})
    void aTriggerThatHoldsAtTheStartFiresOnlyIfItWasFalseBefore(boolean initialValue, double fired) {
        Document.plain()
                .parameter("n", 0)
                .event(
                        "",
                        "initialValue='" + initialValue + "'",
                        "(or (lt @time 1) (gt @time 2))",
                        "",
                        "n",
                        "(plus n 1)")
                .reaches(3, "n", fired + 1);
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 2"})
    void simultaneousEventsUseTheValuesThatTheyAskFor(boolean fromTriggerTime, double seen) {
        String asks = "useValuesFromTriggerTime='" + fromTriggerTime + "'";
        Document.plain()
                .parameter("a", 1)
                .parameter("b", 0)
                .event(asks, "", "(geq @time 1)", "<priority>" + Document.math("1") + "</priority>", "b", "a")
                .event("", "", "(geq @time 1)", "<priority>" + Document.math("2") + "</priority>", "a", "2")
                .reaches(2, "b", seen);
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void anEventThatIsNotPersistentCanBeCancelled(boolean persistent, double fired) {
        String trigger = "(and (geq @time 1) (lt a 1))";
        Document.plain()
                .parameter("a", 0)
                .parameter("b", 0)
                .event(trigger, "a", "1")
                .event("", "persistent='" + persistent + "'", trigger, "", "b", "1")
                .reaches(2, "b", fired);
    }

    @Test
    void anEventSetsAConcentrationEachTimeItsTriggerTurns() {
        ofSize(2)
                .species("A", "initialConcentration='1'")
                .reaction("A >", "(times cell A)")
                .event("(lt A 0.5)", "A", "1")
                .reaches(2, "A", 8 * exp(-2));
    }

    @Test
    void idsMayBeWordsThatFormulasOrYamlUse() {
        Document document = Document.plain().species("y", 0);
        for (String id : new String[] {"t", "pi", "not", "and", "or", "if", "exp", "time", "null", "true", "e5"}) {
            document.parameter(id, 2);
        }
        document.rate(
                        "y",
                        "(plus t pi not and or if exp time null true e5 @time (exp 0) (and (not (gt and or)) (lt if 3)))")
                .reaches(2, "y", 2 * 24 + 2);
    }

    /** The values are those of Python's math module. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (tan 0.5) | 0.5463024898437905
            (sinh 1e-9) | 1e-9
            (cosh 2) | 3.7621956910836314
            (arcsin -0.5) | -0.5235987755982989
            (arccos -1) | 3.141592653589793
            (arccot -2) | -0.4636476090008061
            (arcsinh -2) | -1.4436354751788103
            (arccosh 2) | 1.3169578969248166
            (arctanh 0.5) | 0.5493061443340548
            (log 1000) | 3
            (ln 2) | 0.6931471805599453
            (ceiling -1.5) | -1
            (quotient -7 2) | -3
            (rem -7 2) | -1
            (factorial 5) | 120
            (xor 1 1 1) | 1
            (implies 1 0) | 0
            (lt 1 2 2) | 0
            (times) | 1
            (max 1 3 2) | 3
            <apply><root/><degree><cn>3</cn></degree><cn>-8</cn></apply> | -2
            <apply><log/><logbase><cn>2</cn></logbase><cn>8</cn></apply> | 3
            <cn type='e-notation'> 2.5 <sep/> -3 </cn> | 0.0025
            <cn type='rational'>1<sep/>4</cn> | 0.25
            <piecewise><piece><cn>1</cn><false/></piece><piece><cn>2</cn><true/></piece></piecewise> | 2
            """)
    void mathMlHasItsValue(String formula, double expected) {
        Document document = Document.plain().parameter("x", 0).start("x", formula);
        double value = Objects.requireNonNull(document.read().model().defaults().get("x"));
        assertEquals(expected, value, 1e-14 * Math.abs(expected));
    }
}
