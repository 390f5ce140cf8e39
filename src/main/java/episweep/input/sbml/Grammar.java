package episweep.input.sbml;

import static java.util.Map.entry;

import episweep.input.text.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lists the elements and attributes that are understood, so that nothing else in a file can be passed over. */
final class Grammar {
    static final String MATHML = "http://www.w3.org/1998/Math/MathML";

    private static final Pattern CORE =
            Pattern.compile("http://www\\.sbml\\.org/sbml/(level2(/version[1-5])?|level3/version[12]/core)");
    private static final Pattern PACKAGE = Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d/(\\w+)/.*");

    /** Packages that only draw or label a model. */
    private static final Set<String> DECORATIVE = Set.of("layout", "render", "groups");

    private static final Set<String> COMMON = Set.of("id", "name", "metaid", "sboTerm");

    /** Lists that have no bearing on the numbers: SBML never converts units. */
    private static final Set<String> DESCRIPTIVE =
            Set.of("listOfUnitDefinitions", "listOfCompartmentTypes", "listOfSpeciesTypes", "listOfModifiers");

    /** For each element its attributes, and its children marked with {@code <}. */
    private static final Map<String, List<String>> CONTENT = Map.ofEntries(
            rule("sbml", "level version <model"),
            rule(
                    "model",
                    "substanceUnits timeUnits volumeUnits areaUnits lengthUnits extentUnits conversionFactor"
                            + " <listOfFunctionDefinitions <listOfUnitDefinitions <listOfCompartmentTypes"
                            + " <listOfSpeciesTypes <listOfCompartments <listOfSpecies <listOfParameters"
                            + " <listOfInitialAssignments <listOfRules <listOfConstraints <listOfReactions"
                            + " <listOfEvents"),
            rule("listOfFunctionDefinitions", "<functionDefinition"),
            rule("functionDefinition", "<math"),
            rule("listOfCompartments", "<compartment"),
            rule("compartment", "compartmentType spatialDimensions size units outside constant"),
            rule("listOfSpecies", "<species"),
            rule(
                    "species",
                    "speciesType compartment initialAmount initialConcentration substanceUnits spatialSizeUnits"
                            + " hasOnlySubstanceUnits boundaryCondition charge constant conversionFactor"),
            rule("listOfParameters", "<parameter"),
            rule("parameter", "value units constant"),
            rule("listOfInitialAssignments", "<initialAssignment"),
            rule("initialAssignment", "symbol <math"),
            rule("listOfRules", "<assignmentRule <rateRule"),
            rule("assignmentRule", "variable <math"),
            rule("rateRule", "variable <math"),
            rule("listOfReactions", "<reaction"),
            rule(
                    "reaction",
                    "reversible fast compartment <listOfReactants <listOfProducts <listOfModifiers <kineticLaw"),
            rule("listOfReactants", "<speciesReference"),
            rule("listOfProducts", "<speciesReference"),
            rule("speciesReference", "species stoichiometry constant <stoichiometryMath"),
            rule("stoichiometryMath", "<math"),
            rule("kineticLaw", "timeUnits substanceUnits <math <listOfParameters <listOfLocalParameters"),
            rule("listOfLocalParameters", "<localParameter"),
            rule("localParameter", "value units"),
            rule("listOfEvents", "<event"),
            rule("event", "useValuesFromTriggerTime timeUnits <trigger <delay <priority <listOfEventAssignments"),
            rule("trigger", "initialValue persistent <math"),
            rule("delay", "<math"),
            rule("priority", "<math"),
            rule("listOfEventAssignments", "<eventAssignment"),
            rule("eventAssignment", "variable <math"));

    private Grammar() {}

    private static Map.Entry<String, List<String>> rule(String element, String content) {
        return entry(element, List.of(content.split(" ", -1)));
    }

    /** Checks a whole file, and returns its {@code model}. */
    static Element model(Element root) {
        if (!root.is("sbml")) {
            throw root.fault("this is not an SBML file: it starts with <" + root.name() + ">", "expected <sbml>");
        }
        if (!CORE.matcher(root.namespace()).matches()) {
            throw root.fault(
                    "SBML Level " + root.attribute("level").orElse("?") + " with the namespace \"" + root.namespace()
                            + "\" is not supported",
                    "convert the file to Level 2 or 3");
        }
        check(root);
        return root.child("model").orElseThrow(() -> root.fault("the file has no <model>", ""));
    }

    static boolean isLevel3(Element element) {
        return element.namespace().contains("level3");
    }

    private static void check(Element element) {
        List<String> content = CONTENT.getOrDefault(element.name(), List.of());
        element.attributes().keySet().forEach(key -> checkAttribute(element, key, content));
        if (!element.text().isEmpty()) {
            throw element.fault("<" + element.name() + "> holds text, which means nothing there", "");
        }
        Set<String> seen = new HashSet<>();
        for (Element child : element.children()) {
            if (child.isRemark() || isDecorative(child.namespace())) {
                continue;
            }
            if (!child.namespace().equals(child.is("math") ? MATHML : element.namespace())) {
                throw foreign(child, child.namespace(), "<" + child.name() + ">");
            }
            if (!content.contains("<" + child.name())) {
                throw unknown(element, child);
            }
            if (!element.name().startsWith("listOf") && !seen.add(child.name())) {
                throw child.fault("<" + element.name() + "> has a second <" + child.name() + ">", "merge the two");
            }
            if (!child.is("math") && !DESCRIPTIVE.contains(child.name())) {
                check(child);
            }
        }
    }

    private static void checkAttribute(Element element, String key, List<String> content) {
        int space = key.lastIndexOf(' ');
        if (space < 0) {
            if (!COMMON.contains(key) && !content.contains(key)) {
                throw element.fault("<" + element.name() + "> has the unknown attribute \"" + key + "\"", "");
            }
            return;
        }
        String namespace = key.substring(0, space);
        // A package that is declared as not required changes nothing until one of its elements is met.
        boolean optional = key.endsWith(" required") && !element.flag(key, true);
        if (!optional && !isDecorative(namespace) && !namespace.startsWith("http://www.w3.org/")) {
            throw foreign(element, namespace, "the attribute \"" + key.substring(space + 1) + "\"");
        }
    }

    private static InputException unknown(Element parent, Element child) {
        return switch (child.name()) {
            case "algebraicRule" ->
                child.fault(
                        "algebraic rules (<algebraicRule>) are not supported",
                        "solve it for one variable, and write an <assignmentRule>");
            case "constraint" ->
                child.fault("constraints (<constraint>) are not supported", "remove it to simulate without the check");
            default -> child.fault("<" + child.name() + "> is not known inside <" + parent.name() + ">", "");
        };
    }

    private static InputException foreign(Element element, String namespace, String what) {
        return packageOf(namespace)
                .map(name -> element.fault(
                        "the SBML package \"" + name + "\" is not supported", "export the model as plain SBML core"))
                .orElseGet(() -> element.fault(what + " is in the unexpected namespace \"" + namespace + "\"", ""));
    }

    private static boolean isDecorative(String namespace) {
        return packageOf(namespace).filter(DECORATIVE::contains).isPresent();
    }

    private static Optional<String> packageOf(String namespace) {
        Matcher matcher = PACKAGE.matcher(namespace);
        return matcher.matches() ? Optional.of(matcher.group(1)) : Optional.empty();
    }
}
