package episweep.input.sbml.document;

import episweep.input.text.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists the elements and attributes that are understood, so that nothing else in a file can be passed over. */
public final class SupportedElements {
    public static final String MATHML = "http://www.w3.org/1998/Math/MathML";

    private static final Pattern CORE =
            Pattern.compile("http://www\\.sbml\\.org/sbml/(level2(/version[1-5])?|level3/version[12]/core)");
    private static final Pattern PACKAGE = Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d/(\\w+)/.*");

    /** Packages that only draw or label a model. */
    private static final Set<String> DECORATIVE = Set.of("layout", "render", "groups");

    private static final Set<String> COMMON_ATTRIBUTES = Set.of("id", "name", "metaid", "sboTerm");

    /** Lists that have no bearing on the numbers: SBML never converts units. */
    private static final Set<String> DESCRIPTIVE =
            Set.of("listOfUnitDefinitions", "listOfCompartmentTypes", "listOfSpeciesTypes", "listOfModifiers");

    /** Each element with its attributes, and with its children marked by {@code <}. An indented line continues. */
    private static final String GRAMMAR = """
            sbml level version <model
            model substanceUnits timeUnits volumeUnits areaUnits lengthUnits extentUnits conversionFactor
                <listOfFunctionDefinitions <listOfUnitDefinitions <listOfCompartmentTypes <listOfSpeciesTypes
                <listOfCompartments <listOfSpecies <listOfParameters <listOfInitialAssignments <listOfRules
                <listOfConstraints <listOfReactions <listOfEvents
            listOfFunctionDefinitions <functionDefinition
            functionDefinition <math
            listOfCompartments <compartment
            compartment compartmentType spatialDimensions size units outside constant
            listOfSpecies <species
            species speciesType compartment initialAmount initialConcentration substanceUnits spatialSizeUnits
                hasOnlySubstanceUnits boundaryCondition charge constant conversionFactor
            listOfParameters <parameter
            parameter value units constant
            listOfInitialAssignments <initialAssignment
            initialAssignment symbol <math
            listOfRules <assignmentRule <rateRule
            assignmentRule variable <math
            rateRule variable <math
            listOfReactions <reaction
            reaction reversible fast compartment <listOfReactants <listOfProducts <listOfModifiers <kineticLaw
            listOfReactants <speciesReference
            listOfProducts <speciesReference
            speciesReference species stoichiometry constant <stoichiometryMath
            stoichiometryMath <math
            kineticLaw timeUnits substanceUnits <math <listOfParameters <listOfLocalParameters
            listOfLocalParameters <localParameter
            localParameter value units
            listOfEvents <event
            event useValuesFromTriggerTime timeUnits <trigger <delay <priority <listOfEventAssignments
            trigger initialValue persistent <math
            delay <math
            priority <math
            listOfEventAssignments <eventAssignment
            eventAssignment variable <math
            """;

    private static final Map<String, List<String>> CONTENT = Stream.of(GRAMMAR.split("\n(?! )"))
            .map(rule -> List.of(rule.split("\\s+")))
            .collect(Collectors.toMap(words -> words.get(0), words -> words.subList(1, words.size())));

    private SupportedElements() {}

    /** Checks a whole file, and returns its {@code model}. */
    public static XmlElement model(XmlElement root) {
        if (!root.is("sbml")) {
            throw root.fault("this is not an SBML file: it starts with <" + root.name() + ">", "expected <sbml>");
        }
        if (!CORE.matcher(root.namespace).matches()) {
            throw root.fault(
                    "SBML Level " + root.attribute("level").orElse("?") + " with the namespace \"" + root.namespace
                            + "\" is not supported",
                    "convert the file to Level 2 or 3");
        }
        check(root);
        return root.child("model").orElseThrow(() -> root.fault("the file has no <model>", ""));
    }

    private static void check(XmlElement element) {
        List<String> content = CONTENT.getOrDefault(element.name(), List.of());
        element.attributes.keySet().forEach(key -> checkAttribute(element, key, content));
        if (!element.text().isEmpty()) {
            throw element.fault("<" + element.name() + "> holds text, which means nothing there", "");
        }
        Set<String> seen = new HashSet<>();
        for (XmlElement child : element.children) {
            if (child.isRemark() || isDecorative(child.namespace)) {
                continue;
            }
            if (!child.namespace.equals(child.is("math") ? MATHML : element.namespace)) {
                throw foreign(child, child.namespace, "<" + child.name() + ">");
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

    private static void checkAttribute(XmlElement element, String key, List<String> content) {
        int space = key.lastIndexOf(' ');
        if (space < 0) {
            if (!COMMON_ATTRIBUTES.contains(key) && !content.contains(key)) {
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

    private static InputException unknown(XmlElement parent, XmlElement child) {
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

    private static InputException foreign(XmlElement element, String namespace, String what) {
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
