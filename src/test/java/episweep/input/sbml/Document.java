package episweep.input.sbml;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import episweep.cli.Main;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.expression.Expr;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.sbml.document.SupportedElements;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.sweep.Swept;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A small SBML Level 3 file, an element to a line. Formulas are in prefix form: {@code (times k S)}. */
final class Document {
    private static final Pattern TOKEN = Pattern.compile("\\(([^\\s()]+)|\\)|[^\\s()]+");
    private static final String SYMBOL = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/%s'/>";

    private final Map<String, List<String>> lists = new LinkedHashMap<>();

    /** With the compartment {@code cell} of size 1. */
    static Document plain() {
        return new Document().compartment("cell", "size='1' constant='true'");
    }

    Document add(String list, String element) {
        lists.computeIfAbsent("listOf" + list, key -> new ArrayList<>()).add(element);
        return this;
    }

    Document compartment(String id, String attributes) {
        return add("Compartments", "<compartment id='" + id + "' " + attributes + "/>");
    }

    Document species(String id, double amount) {
        return species(id, "initialAmount='" + amount + "'");
    }

    Document species(String id, String attributes) {
        return add("Species", "<species id='" + id + "' compartment='cell' " + attributes + "/>");
    }

    Document parameter(String id, double value) {
        return add("Parameters", "<parameter id='" + id + "' value='" + value + "' constant='false'/>");
    }

    Document function(String id, String argument, String body) {
        String lambda = "<lambda><bvar><ci>" + argument + "</ci></bvar>" + mathMl(body) + "</lambda>";
        return add(
                "FunctionDefinitions",
                "<functionDefinition id='" + id + "'>" + wrapped(lambda) + "</functionDefinition>");
    }

    Document start(String id, String formula) {
        return add(
                "InitialAssignments",
                "<initialAssignment symbol='" + id + "'>" + math(formula) + "</initialAssignment>");
    }

    Document rule(String id, String formula) {
        return add("Rules", "<assignmentRule variable='" + id + "'>" + math(formula) + "</assignmentRule>");
    }

    Document rate(String id, String formula) {
        return add("Rules", "<rateRule variable='" + id + "'>" + math(formula) + "</rateRule>");
    }

    /** The scheme is like {@code S I > 2*I}. */
    Document reaction(String scheme, String law) {
        return reaction(scheme, law, "");
    }

    Document reaction(String scheme, String law, String locals) {
        String[] sides = scheme.split(">", -1);
        int number = lists.getOrDefault("listOfReactions", List.of()).size() + 1;
        return add(
                "Reactions",
                "<reaction id='r" + number + "'>" + side("Reactants", sides[0]) + side("Products", sides[1])
                        + "<kineticLaw>" + math(law) + "<listOfLocalParameters>" + locals
                        + "</listOfLocalParameters></kineticLaw></reaction>");
    }

    Document event(String trigger, String id, String value) {
        return event("", "", trigger, "", id, value);
    }

    Document event(String attributes, String ofTrigger, String trigger, String more, String id, String value) {
        return add(
                "Events",
                "<event " + attributes + "><trigger " + ofTrigger + ">" + math(trigger) + "</trigger>" + more
                        + "<listOfEventAssignments><eventAssignment variable='" + id + "'>" + math(value)
                        + "</eventAssignment></listOfEventAssignments></event>");
    }

    private static String side(String list, String members) {
        return "<listOf" + list + ">"
                + members.replaceAll("(?<![\\w*.])([A-Za-z])", "1*$1")
                        .replaceAll("([\\d.]+)\\*(\\w+)", "<speciesReference species='$2' stoichiometry='$1'/>")
                + "</listOf" + list + ">";
    }

    static String math(String formula) {
        return wrapped(mathMl(formula));
    }

    private static String wrapped(String mathMl) {
        return "<math xmlns='" + SupportedElements.MATHML + "'>" + mathMl + "</math>";
    }

    /** {@code @time} is a csymbol, {@code (:f x)} calls a function, and what starts with "<" is left as it is. */
    private static String mathMl(String formula) {
        if (formula.startsWith("<")) {
            return formula;
        }
        return TOKEN.matcher(formula).replaceAll(token -> {
            String head = token.group(1);
            if (head == null) {
                return token.group().equals(")") ? "</apply>" : atom(token.group());
            }
            return "<apply>" + (head.matches("\\w+") ? "<" + head + "/>" : atom(head.replace(":", "")));
        });
    }

    private static String atom(String word) {
        if (word.startsWith("@")) {
            return SYMBOL.formatted(word.substring(1));
        }
        return word.matches("[-\\d].*") ? "<cn>" + word + "</cn>" : "<ci>" + word + "</ci>";
    }

    String text() {
        StringBuilder text = new StringBuilder(
                "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'>\n<model>\n");
        lists.forEach((list, members) ->
                text.append("<" + list + ">\n" + String.join("\n", members) + "\n</" + list + ">\n"));
        return text + "</model>\n</sbml>\n";
    }

    SbmlModel read() {
        return SbmlModel.parse("test.xml", text());
    }

    /** What {@code episweep import} or {@code episweep new} prints for the file, which is saved in this folder. */
    String printedBy(String command, Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("test.xml"), text());
        StringWriter out = new StringWriter();
        assertEquals(
                0, Main.execute(new PrintWriter(out), new PrintWriter(out), command, file.toString()), out::toString);
        return out.toString();
    }

    static void analyse(Model model) {
        PointEvaluator.of(Experiment.of(model, List.of()), 1);
    }

    String refusal() {
        return refusal(text());
    }

    static String refusal(String text) {
        return String.valueOf(assertThrows(InputException.class, () -> SbmlModel.parse("test.xml", text))
                .getMessage());
    }

    /** Holds the file to these values at a time, and its import to the same digits. */
    void reaches(double time, String columns, double... expected) {
        SbmlModel sbml = read();
        Model imported = Models.parse(sbml.modelFile(List.of(), Document::analyse), "test.yaml");
        String formulas = sbml.withConcentrations(columns, Location.of("columns"));
        double[] direct =
                last(Models.withInfected(sbml.model(), sbml.proposedInfected(Document::analyse)), time, formulas);
        assertArrayEquals(expected, direct, 1e-7);
        assertArrayEquals(direct, last(imported, time, formulas));
    }

    private static double[] last(Model model, double time, String columns) {
        List<String> names = List.of(columns.split(",", -1));
        List<Expr> formulas = names.stream()
                .map(name -> Models.formula(model, name, Location.of(name)))
                .toList();
        PointResult run = PointEvaluator.simulate(model, Experiment.Sampling.every(time, time, formulas));
        assertEquals("", run.note());
        return run.trajectory().get(run.trajectory().size() - 1).readings();
    }

    /** The analysis of the import, with the infected that it proposes. */
    Swept analysed() {
        return Swept.of("time: 0\nmodel:\n"
                + read().modelFile(List.of(), Document::analyse).indent(2));
    }
}
