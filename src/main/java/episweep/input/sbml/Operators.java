package episweep.input.sbml;

import static episweep.input.expression.Expr.ONE;
import static episweep.input.expression.Expr.ZERO;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

/** MathML's operators, written in the fewer operations that formulas have. */
final class Operators {
    static final Expr UNDEFINED = Expr.of(Op.DIVIDE, ZERO, ZERO);
    static final Expr INFINITY = Expr.of(Op.DIVIDE, ONE, ZERO);

    private static final Expr TWO = Expr.constant(2);
    private static final int LARGEST_FACTORIAL = 170;

    private Operators() {}

    static Expr apply(Element operator, List<Expr> args) {
        return switch (operator.name()) {
            case "plus" -> Expr.sum(args);
            case "times" -> args.stream().reduce(ONE, Expr::times);
            case "minus" -> args.size() == 1 ? args.get(0).negated() : binary(operator, args, Expr::minus);
            case "divide" -> binary(operator, args, Expr::over);
            case "power" -> binary(operator, args, (a, b) -> a.apply(Op.POWER, b));
            case "quotient" -> binary(operator, args, (a, b) -> truncated(a.over(b)));
            case "rem" -> binary(operator, args, (a, b) -> a.minus(b.times(truncated(a.over(b)))));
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
            default -> {
                Expr value = unary(operator, args.isEmpty() ? ONE : args.get(0));
                expect(operator, args, 1);
                yield value;
            }
        };
    }

    static Expr logarithm(Expr x, Expr base) {
        return x.apply(Op.LOG).over(base.apply(Op.LOG));
    }

    static Expr root(Expr x, Expr degree) {
        if (degree.is(2)) {
            return x.apply(Op.SQRT);
        }
        boolean odd = degree.op() == Op.CONSTANT && Math.abs(degree.value() % 2) == 1;
        return odd
                ? withSignOf(x, x.apply(Op.ABS).apply(Op.POWER, ONE.over(degree)))
                : x.apply(Op.POWER, ONE.over(degree));
    }

    static void expect(Element operator, List<Expr> args, int count) {
        if (args.size() != count) {
            String name = operator.text().isEmpty() ? "<" + operator.name() + ">" : "\"" + operator.text() + "\"";
            throw operator.fault(
                    name + " takes " + count + (count == 1 ? " argument" : " arguments") + ", not " + args.size(), "");
        }
    }

    private static Expr unary(Element operator, Expr x) {
        return switch (operator.name()) {
            case "not" -> x.apply(Op.NOT);
            case "abs" -> x.apply(Op.ABS);
            case "exp" -> x.apply(Op.EXP);
            case "ln" -> x.apply(Op.LOG);
            case "floor" -> x.apply(Op.FLOOR);
            case "ceiling" -> ceiling(x);
            case "factorial" -> factorial(operator, x);
            case "sin" -> x.apply(Op.SIN);
            case "cos" -> x.apply(Op.COS);
            case "tan" -> x.apply(Op.SIN).over(x.apply(Op.COS));
            case "sec" -> ONE.over(x.apply(Op.COS));
            case "csc" -> ONE.over(x.apply(Op.SIN));
            case "cot" -> x.apply(Op.COS).over(x.apply(Op.SIN));
            case "sinh" -> sinh(x);
            case "cosh" -> cosh(x);
            case "tanh" -> x.apply(Op.TANH);
            case "sech" -> ONE.over(cosh(x));
            case "csch" -> ONE.over(sinh(x));
            case "coth" -> ONE.over(x.apply(Op.TANH));
            case "arcsin" -> arcsin(x);
            case "arccos" -> arccos(x);
            case "arctan" -> x.apply(Op.ATAN);
            case "arcsec" -> arccos(ONE.over(x));
            case "arccsc" -> arcsin(ONE.over(x));
            case "arccot" -> ONE.over(x).apply(Op.ATAN);
            case "arcsinh" -> arcsinh(x);
            case "arccosh" -> arccosh(x);
            case "arctanh" -> ONE.plus(x).over(ONE.minus(x)).apply(Op.LOG).over(TWO);
            case "arcsech" -> arccosh(ONE.over(x));
            case "arccsch" -> arcsinh(ONE.over(x));
            case "arccoth" -> x.plus(ONE).over(x.minus(ONE)).apply(Op.LOG).over(TWO);
            default -> throw operator.fault("the MathML operator <" + operator.name() + "> is not supported", "");
        };
    }

    private static Expr binary(Element operator, List<Expr> args, BinaryOperator<Expr> operation) {
        expect(operator, args, 2);
        return operation.apply(args.get(0), args.get(1));
    }

    private static Expr chain(Element operator, Op comparison, List<Expr> args) {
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
                .map(Operators::truth)
                .reduce((a, b) -> a.apply(op, b))
                .orElse(ofNone);
    }

    /** 1 or 0. Level 3 Version 2 lets any number stand for a condition. */
    static Expr truth(Expr x) {
        boolean logical = x.op().isComparison() || x.op() == Op.AND || x.op() == Op.OR || x.op() == Op.NOT;
        return logical ? x : x.apply(Op.NOT_EQUAL, ZERO);
    }

    private static Expr extreme(Element operator, Op op, List<Expr> args) {
        return args.stream()
                .reduce((a, b) -> a.apply(op, b))
                .orElseThrow(() -> operator.fault("<" + operator.name() + "> has no arguments", ""));
    }

    private static Expr factorial(Element operator, Expr x) {
        if (x.op() != Op.CONSTANT
                || x.value() != Math.rint(x.value())
                || x.value() < 0
                || x.value() > LARGEST_FACTORIAL) {
            throw operator.fault(
                    "<factorial> is supported only for a whole number from 0 to " + LARGEST_FACTORIAL
                            + " that is written in place",
                    "write the values that it can take as a <piecewise>");
        }
        BigInteger product = BigInteger.ONE;
        for (int k = 2; k <= x.value(); k++) {
            product = product.multiply(BigInteger.valueOf(k));
        }
        return Expr.constant(product.doubleValue());
    }

    private static Expr ceiling(Expr x) {
        return x.negated().apply(Op.FLOOR).negated();
    }

    private static Expr truncated(Expr x) {
        return Expr.choose(x.apply(Op.LESS, ZERO), ceiling(x), x.apply(Op.FLOOR));
    }

    private static Expr withSignOf(Expr x, Expr magnitude) {
        return Expr.choose(x.apply(Op.LESS, ZERO), magnitude.negated(), magnitude);
    }

    private static Expr cosh(Expr x) {
        return x.apply(Op.EXP).plus(x.negated().apply(Op.EXP)).over(TWO);
    }

    /** A difference of exponentials would lose its digits near 0. */
    private static Expr sinh(Expr x) {
        return x.apply(Op.TANH).times(cosh(x));
    }

    private static Expr arcsin(Expr x) {
        Expr cosine = ONE.minus(x).times(ONE.plus(x)).apply(Op.SQRT);
        return TWO.times(x.over(ONE.plus(cosine)).apply(Op.ATAN));
    }

    private static Expr arccos(Expr x) {
        return TWO.times(ONE.minus(x).over(ONE.plus(x)).apply(Op.SQRT).apply(Op.ATAN));
    }

    private static Expr arcsinh(Expr x) {
        Expr hypotenuse = x.times(x).plus(ONE).apply(Op.SQRT);
        return Expr.choose(
                x.apply(Op.LESS, ZERO),
                hypotenuse.minus(x).apply(Op.LOG).negated(),
                hypotenuse.plus(x).apply(Op.LOG));
    }

    private static Expr arccosh(Expr x) {
        return x.plus(x.times(x).minus(ONE).apply(Op.SQRT)).apply(Op.LOG);
    }
}
