package episweep.input.sbml.document;

import static episweep.input.expression.Expr.ONE;
import static episweep.input.expression.Expr.ZERO;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/** MathML's operators, written in the fewer operations that formulas have. */
public final class MathMlOperators {
    static final Expr UNDEFINED = Expr.of(Op.DIVIDE, ZERO, ZERO);
    static final Expr INFINITY = Expr.of(Op.DIVIDE, ONE, ZERO);

    private static final Scope OF_Z = new Scope(List.of("z"), List.of(), List.of());
    private static final String TRUNCATED = "if(z < 0, -floor(-z), floor(z))";

    private MathMlOperators() {}

    static Expr apply(XmlElement operator, List<Expr> args) {
        return switch (operator.name()) {
            case "plus" -> Expr.sum(args);
            case "times" -> args.stream().reduce(ONE, Expr::times);
            case "minus" -> args.size() == 1 ? args.get(0).negated() : binary(operator, args, Expr::minus);
            case "divide" -> binary(operator, args, Expr::over);
            case "power" -> binary(operator, args, (a, b) -> a.apply(Op.POWER, b));
            case "quotient" -> binary(operator, args, (a, b) -> at(TRUNCATED, a.over(b)));
            case "rem" -> binary(operator, args, (a, b) -> a.minus(b.times(at(TRUNCATED, a.over(b)))));
            case "implies" -> binary(operator, args, (a, b) -> a.apply(Op.NOT).apply(Op.OR, b));
            case "neq" -> binary(operator, args, (a, b) -> a.apply(Op.NOT_EQUAL, b));
            case "eq" -> chain(operator, Op.EQUAL, args);
            case "lt" -> chain(operator, Op.LESS, args);
            case "leq" -> chain(operator, Op.LESS_EQUAL, args);
            case "gt" -> chain(operator, Op.GREATER, args);
            case "geq" -> chain(operator, Op.GREATER_EQUAL, args);
            case "and" -> logical(Op.AND, args, ONE);
            case "or" -> logical(Op.OR, args, ZERO);
            case "xor" -> logical(Op.NOT_EQUAL, args, ZERO);
            case "min" -> extreme(operator, Op.MIN, args);
            case "max" -> extreme(operator, Op.MAX, args);
            default -> at(definition(operator, operator.name()), only(operator, args));
        };
    }

    static Expr logarithm(Expr x, Expr base) {
        return base.is(10) ? x.apply(Op.LOG10) : x.apply(Op.LOGBASE, base);
    }

    static Expr root(Expr x, Expr degree) {
        return degree.is(2) ? x.apply(Op.SQRT) : x.apply(Op.NTHROOT, degree);
    }

    static void expect(XmlElement operator, List<Expr> args, int count) {
        if (args.size() != count) {
            String name = operator.text().isEmpty() ? "<" + operator.name() + ">" : "\"" + operator.text() + "\"";
            throw operator.fault(
                    name + " takes " + count + (count == 1 ? " argument" : " arguments") + ", not " + args.size(), "");
        }
    }

    static Expr only(XmlElement operator, List<Expr> args) {
        expect(operator, args, 1);
        return args.get(0);
    }

    /** A function of one argument, as a formula of z. */
    private static String definition(XmlElement operator, String name) {
        return switch (name) {
            case "not", "abs", "exp", "ln", "floor", "factorial", "sin", "cos", "tanh" -> name + "(z)";
            case "ceiling" -> "-floor(-z)";
            case "tan" -> "sin(z)/cos(z)";
            case "sec" -> "1/cos(z)";
            case "csc" -> "1/sin(z)";
            case "cot" -> "cos(z)/sin(z)";
            // A difference of exponentials would lose its digits near 0.
            case "sinh" -> "tanh(z)*((exp(z) + exp(-z))/2)";
            case "cosh" -> "(exp(z) + exp(-z))/2";
            case "sech" -> "1/(" + definition(operator, "cosh") + ")";
            case "csch" -> "1/(" + definition(operator, "sinh") + ")";
            case "coth" -> "1/tanh(z)";
            case "arcsin" -> "2*atan(z/(1 + sqrt((1 - z)*(1 + z))))";
            case "arccos" -> "2*atan(sqrt((1 - z)/(1 + z)))";
            case "arctan" -> "atan(z)";
            case "arcsec" -> definition(operator, "arccos").replace("z", "(1/z)");
            case "arccsc" -> definition(operator, "arcsin").replace("z", "(1/z)");
            case "arccot" -> "atan(1/z)";
            case "arcsinh" -> "if(z < 0, -log(sqrt(z*z + 1) - z), log(sqrt(z*z + 1) + z))";
            case "arccosh" -> "log(z + sqrt(z*z - 1))";
            case "arctanh" -> "log((1 + z)/(1 - z))/2";
            case "arcsech" -> definition(operator, "arccosh").replace("z", "(1/z)");
            case "arccsch" -> definition(operator, "arcsinh").replace("z", "(1/z)");
            case "arccoth" -> "log((z + 1)/(z - 1))/2";
            default -> throw operator.fault("the MathML operator <" + name + "> is not supported", "");
        };
    }

    private static Expr at(String definition, Expr argument) {
        Expr formula = Parser.parse(Phrase.of(definition, Location.of("MathML")), OF_Z);
        return formula.substitute(Map.of(Expr.symbol("z"), argument));
    }

    private static Expr binary(XmlElement operator, List<Expr> args, BinaryOperator<Expr> operation) {
        expect(operator, args, 2);
        return operation.apply(args.get(0), args.get(1));
    }

    private static Expr chain(XmlElement operator, Op comparison, List<Expr> args) {
        if (args.size() < 2) {
            expect(operator, args, 2);
        }
        List<Expr> links = new ArrayList<>();
        for (int i = 1; i < args.size(); i++) {
            links.add(args.get(i - 1).apply(comparison, args.get(i)));
        }
        return logical(Op.AND, links, ONE);
    }

    private static Expr logical(Op op, List<Expr> args, Expr ofNone) {
        return args.stream()
                .map(MathMlOperators::truth)
                .reduce((a, b) -> a.apply(op, b))
                .orElse(ofNone);
    }

    /** 1 or 0. Level 3 Version 2 lets any number stand for a condition. */
    public static Expr truth(Expr x) {
        boolean logical = x.op().isComparison() || x.op() == Op.AND || x.op() == Op.OR || x.op() == Op.NOT;
        return logical ? x : x.apply(Op.NOT_EQUAL, ZERO);
    }

    private static Expr extreme(XmlElement operator, Op op, List<Expr> args) {
        return args.stream()
                .reduce((a, b) -> a.apply(op, b))
                .orElseThrow(() -> operator.fault("<" + operator.name() + "> has no arguments", ""));
    }
}
