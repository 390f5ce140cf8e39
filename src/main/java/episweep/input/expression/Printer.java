package episweep.input.expression;

import episweep.input.text.Numbers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** Writes formulas. The text reads back as the same formula, with the same order of arithmetic. */
public final class Printer {
    private final Set<String> declared;

    private Printer(Set<String> declared) {
        this.declared = declared;
    }

    public static String text(Expr formula) {
        return text(formula, formula.symbols());
    }

    /** For a model that declares these names, which may hide {@code t}, {@code pi} and {@code not}. */
    public static String text(Expr formula, Set<String> declared) {
        String text = FormulaLayout.write(formula, new Printer(declared)::layOut);
        return AccidentalArithmetic.isDate(text) ? "(" + text + ")" : text;
    }

    public static String latex(Expr formula) {
        return FormulaLayout.write(formula, Latex::layOut);
    }

    private void layOut(Expr node, FormulaLayout out) {
        Op op = node.op();
        switch (op) {
            case CONSTANT -> out.add(constant(node.value()));
            case SYMBOL -> out.add(node.name());
            case TIME -> out.add(declared.contains("t") ? "time()" : "t");
            case DELAY -> out.addDelayed(node);
            case RANK, ENTRY -> out.add("series(t)");
            case TOTAL -> out.add("sum(").add(node.arg(0)).add(")");
            case SUM -> sum(node, out);
            case LIST -> out.add("[").addAll(node.args(), ", ").add("]");
            // The parser takes -2 as one number, so the negation of 2 needs its brackets.
            case NEGATE ->
                operand(
                        out.add("-"),
                        node.arg(0),
                        node.arg(0).op() == Op.CONSTANT ? Notation.ATOM + 1 : Notation.POWER);
            case NOT -> operand(out.add(declared.contains("not") ? "!" : "not "), node.arg(0), Notation.ATOM);
            case POWER -> operand(operand(out, node.arg(0), Notation.ATOM).add("^"), node.arg(1), Notation.ATOM);
            default -> {
                int precedence = Notation.precedence(op);
                if (precedence == Notation.ATOM) {
                    String open = declared.contains(Notation.name(op)) && op.arity() == 1 ? "((" : "(";
                    out.add(Notation.name(op) + open)
                            .addAll(arguments(node), ", ")
                            .add(")".repeat(open.length()));
                } else {
                    operand(out, node.arg(0), op.isComparison() ? precedence + 1 : precedence);
                    out.add(precedence == Notation.PRODUCT ? Notation.sign(op) : " " + Notation.sign(op) + " ");
                    boolean signed = precedence >= Notation.SUM && Notation.precedence(node.arg(1)) == Notation.SIGN;
                    operand(out, node.arg(1), signed ? Notation.ATOM : precedence + 1);
                }
            }
        }
    }

    private static void sum(Expr node, FormulaLayout out) {
        StringBuilder clauses = new StringBuilder();
        Expr term = node;
        for (; term.op() == Op.SUM; term = term.arg(0)) {
            clauses.append(" for " + term.arg(1).name() + " in " + term.arg(2).name());
        }
        out.add("sum(").add(term).add(clauses + ")");
    }

    /** min(min(a, b), c) is written min(a, b, c), so that a long list does not come back deeply nested. */
    private static List<Expr> arguments(Expr call) {
        if (call.op() != Op.MIN && call.op() != Op.MAX) {
            return call.args();
        }
        Deque<Expr> arguments = new ArrayDeque<>();
        Expr rest = call;
        while (rest.op() == call.op()) {
            arguments.push(rest.arg(1));
            rest = rest.arg(0);
        }
        arguments.push(rest);
        return List.copyOf(arguments);
    }

    private static FormulaLayout operand(FormulaLayout out, Expr node, int loosest) {
        return out.add(node, Notation.precedence(node) < loosest, "(", ")");
    }

    private String constant(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "(0/0)" : value > 0 ? "(1/0)" : "(-1/0)";
        }
        return value == Math.PI && !declared.contains("pi") ? "pi" : Numbers.typed(value);
    }
}
