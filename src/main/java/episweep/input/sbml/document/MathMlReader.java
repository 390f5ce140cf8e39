package episweep.input.sbml.document;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.TopologicalOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Turns MathML into formulas, with the model's functions written out. */
public final class MathMlReader {
    /** The operations in a formula when it is written out: functions that call each other can double it each time. */
    private static final int MOST_OPERATIONS = 20_000;

    private static final int MOST_DEPTH = 1_000;
    private static final int MOST_EXPANDED = 1_000_000;
    private static final String SYMBOLS = "http://www.sbml.org/sbml/symbols/";

    /** The value that SBML Level 3 fixes, which is not the present SI value. */
    private static final double AVOGADRO = 6.02214179e23;

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?");

    /** What a name in a formula means, by itself and as the argument of rateOf. */
    public record Names(Function<XmlElement, Expr> value, Function<XmlElement, Expr> rateOf) {}

    private record Lambda(List<Expr> arguments, Expr body) {}

    private record WrittenSize(long operations, int depth) {}

    private final Map<String, XmlElement> declared = new HashMap<>();
    private final Map<String, Lambda> functions = new HashMap<>();
    private int expanded;

    public MathMlReader(List<XmlElement> definitions) {
        for (XmlElement definition : definitions) {
            if (declared.put(definition.required("id"), definition) != null) {
                throw definition.fault("the id \"" + definition.required("id") + "\" is used twice", "");
            }
        }
        List<XmlElement> ordered = TopologicalOrder.sorted(
                definitions,
                this::called,
                cycle -> cycle.get(0).fault("the function \"" + cycle.get(0).required("id") + "\" calls itself", ""));
        for (XmlElement definition : ordered) {
            definition.math().ifPresent(math -> functions.put(definition.required("id"), lambda(math)));
        }
    }

    public Expr read(XmlElement math, Names names) {
        return bounded(math, formula(math, names));
    }

    static Expr number(XmlElement where, String text) {
        return switch (text) {
            case "INF", "+INF" -> MathMlOperators.INFINITY;
            case "-INF" -> MathMlOperators.INFINITY.negated();
            case "NaN" -> MathMlOperators.UNDEFINED;
            default -> {
                if (!NUMBER.matcher(text).matches() || Double.isInfinite(Double.parseDouble(text))) {
                    throw where.fault("\"" + text + "\" is not a number", "write it like 0.25 or 2.5e-1");
                }
                yield Expr.constant(Double.parseDouble(text));
            }
        };
    }

    private List<XmlElement> called(XmlElement definition) {
        return definition.math().stream()
                .flatMap(XmlElement::descendants)
                .filter(node -> node.is("apply") && !node.children.isEmpty())
                .map(node -> declared.get(node.children.get(0).text()))
                .filter(Objects::nonNull)
                .toList();
    }

    private Lambda lambda(XmlElement math) {
        XmlElement lambda = math.is("semantics") ? part(math, 0) : math;
        List<Expr> arguments = lambda.children("bvar")
                .map(variable -> Expr.symbol(part(variable, 0).text()))
                .toList();
        if (!lambda.is("lambda")
                || lambda.children.size() != arguments.size() + 1
                || arguments.stream().distinct().count() < arguments.size()) {
            throw lambda.fault("a function must be a <lambda> with distinct arguments and one formula", "");
        }
        Names names = new Names(
                name -> {
                    if (!arguments.contains(Expr.symbol(name.text()))) {
                        throw name.fault("\"" + name.text() + "\" is not an argument of this function", "pass it in");
                    }
                    return Expr.symbol(name.text());
                },
                name -> {
                    throw name.fault("rateOf is not supported inside a function", "pass the rate in as an argument");
                });
        return new Lambda(arguments, read(part(lambda, arguments.size()), names));
    }

    private Expr formula(XmlElement node, Names names) {
        if (!node.namespace.equals(SupportedElements.MATHML)) {
            throw node.fault("<" + node.name() + "> is not MathML", "");
        }
        return switch (node.name()) {
            case "ci" -> names.value().apply(node);
            case "cn" -> literal(node);
            case "true" -> Expr.ONE;
            case "false" -> Expr.ZERO;
            case "pi" -> Expr.constant(Math.PI);
            case "exponentiale" -> Expr.ONE.apply(Op.EXP);
            case "infinity" -> MathMlOperators.INFINITY;
            case "notanumber" -> MathMlOperators.UNDEFINED;
            case "semantics" -> formula(part(node, 0), names);
            case "piecewise" -> piecewise(node, names);
            case "apply" -> application(node, names);
            case "csymbol" ->
                switch (node.required("definitionURL")) {
                    case SYMBOLS + "time" -> Expr.TIME;
                    case SYMBOLS + "avogadro" -> Expr.constant(AVOGADRO);
                    default ->
                        throw node.fault("the symbol " + node.required("definitionURL") + " is not supported", "");
                };
            default -> throw node.fault("the MathML element <" + node.name() + "> is not supported here", "");
        };
    }

    private static Expr literal(XmlElement node) {
        String type = node.attribute("type").orElse("real");
        if (!node.attribute("base").orElse("10").equals("10")) {
            throw node.fault("numbers in a base other than 10 are not supported", "");
        }
        List<String> halves = node.textAroundChild();
        return switch (type + "/" + node.children.size()) {
            case "real/0", "integer/0", "double/0" -> number(node, node.text());
            case "e-notation/1" -> number(node, halves.get(0) + "e" + halves.get(1));
            case "rational/1" -> number(node, halves.get(0)).over(number(node, halves.get(1)));
            default -> throw node.fault("this is not a valid <cn> of type \"" + type + "\"", "");
        };
    }

    private Expr piecewise(XmlElement node, Names names) {
        Expr value = MathMlOperators.UNDEFINED;
        List<XmlElement> pieces = node.children;
        for (int k = pieces.size() - 1; k >= 0; k--) {
            XmlElement piece = pieces.get(k);
            if (piece.is("otherwise") && k == pieces.size() - 1 && piece.children.size() == 1) {
                value = formula(part(piece, 0), names);
            } else if (piece.is("piece") && piece.children.size() == 2) {
                Expr condition = MathMlOperators.truth(formula(part(piece, 1), names));
                value = Expr.choose(condition, formula(part(piece, 0), names), value);
            } else {
                throw piece.fault("expected a <piece> with a value and a condition, or a last <otherwise>", "");
            }
        }
        return value;
    }

    private Expr application(XmlElement node, Names names) {
        XmlElement operator = part(node, 0);
        if (isRateOf(operator)) {
            if (node.children.size() != 2 || !part(node, 1).is("ci")) {
                throw node.fault("rateOf takes one name", "");
            }
            return names.rateOf().apply(part(node, 1));
        }
        if (operator.is("csymbol")) {
            String url = operator.required("definitionURL");
            throw url.equals(SYMBOLS + "delay")
                    ? operator.fault("the delay function is not supported", "a model file can say X(t - tau)")
                    : operator.fault("the function " + url + " is not supported", "");
        }
        String qualifierName = operator.is("log") ? "logbase" : operator.is("root") ? "degree" : "";
        Optional<XmlElement> qualifier = node.child(qualifierName);
        List<Expr> args = new ArrayList<>();
        for (XmlElement child : node.children.subList(1, node.children.size())) {
            if (!qualifier.equals(Optional.of(child))) {
                args.add(formula(child, names));
            }
        }
        if (qualifierName.isEmpty()) {
            return operator.is("ci") ? call(operator, args) : MathMlOperators.apply(operator, args);
        }
        Expr argument = MathMlOperators.only(operator, args);
        Optional<Expr> given = qualifier.map(element -> formula(part(element, 0), names));
        return operator.is("log")
                ? MathMlOperators.logarithm(argument, given.orElse(Expr.constant(10)))
                : MathMlOperators.root(argument, given.orElse(Expr.constant(2)));
    }

    /** Before Level 3 Version 2, programs wrote rateOf as a function with a stand-in body and an annotation. */
    private boolean isRateOf(XmlElement operator) {
        return operator.is("csymbol")
                ? operator.required("definitionURL").equals(SYMBOLS + "rateOf")
                : annotatedMeaning(operator).endsWith("/Derivative");
    }

    private String annotatedMeaning(XmlElement name) {
        return Optional.ofNullable(declared.get(name.text())).flatMap(function -> function.child("annotation")).stream()
                .flatMap(annotation -> annotation.children.stream())
                .filter(mark -> mark.namespace.startsWith("http://sbml.org/annotations/"))
                .map(mark -> mark.attribute("definition").orElse(mark.name()))
                .findFirst()
                .orElse("");
    }

    private Expr call(XmlElement name, List<Expr> args) {
        Lambda function = functions.get(name.text());
        if (function == null) {
            throw name.fault("the function \"" + name.text() + "\" is not defined", "");
        }
        if (!annotatedMeaning(name).isEmpty()) {
            throw name.fault(
                    "the function \"" + name.text() + "\" stands for " + annotatedMeaning(name)
                            + ", which is not supported",
                    "");
        }
        MathMlOperators.expect(name, args, function.arguments().size());
        Map<Expr, Expr> values = new HashMap<>();
        for (int i = 0; i < args.size(); i++) {
            values.put(function.arguments().get(i), args.get(i));
        }
        Expr value = bounded(name, function.body().substitute(values));
        expanded += Expr.postOrder(List.of(value, function.body())).size();
        if (expanded > MOST_EXPANDED) {
            throw name.fault("the model's functions expand to more than " + MOST_EXPANDED + " operations", "");
        }
        return value;
    }

    private static Expr bounded(XmlElement where, Expr formula) {
        Expr.rewrite(List.of(formula), (Expr node, List<WrittenSize> parts) -> {
            long operations =
                    1 + parts.stream().mapToLong(WrittenSize::operations).sum();
            int depth = 1 + parts.stream().mapToInt(WrittenSize::depth).max().orElse(0);
            if (operations > MOST_OPERATIONS || depth > MOST_DEPTH) {
                throw where.fault(
                        "written out, this formula has more than " + MOST_OPERATIONS + " operations or " + MOST_DEPTH
                                + " levels",
                        "give its parts to assignment rules");
            }
            return new WrittenSize(operations, depth);
        });
        return formula;
    }

    private static XmlElement part(XmlElement node, int index) {
        if (index >= node.children.size()) {
            throw node.fault("<" + node.name() + "> is empty", "");
        }
        return node.children.get(index);
    }
}
