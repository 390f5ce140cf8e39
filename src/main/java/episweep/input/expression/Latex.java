package episweep.input.expression;

import episweep.input.dimension.ArrayShape;
import episweep.input.text.Greek;
import episweep.input.text.Numbers;
import episweep.input.text.Spelling;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes formulas in LaTeX, with Greek letters and subscripts where a name suggests them. */
final class Latex {
    private static final String LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
    private static final List<String> GREEK =
            LETTERS.chars().mapToObj(Greek::name).toList();

    /** A stem and its subscript: beta_h, muI, I1. */
    private static final List<Pattern> SUBSCRIPTED = List.of(
            Pattern.compile("([^_]+)_(.+)"),
            Pattern.compile("(" + String.join("|", GREEK) + ")([A-Z0-9].*)"),
            Pattern.compile("([" + LETTERS + "])(.+)"),
            Pattern.compile("([^0-9]+)([0-9]+)"));

    private Latex() {}

    static void layOut(Expr node, FormulaLayout out) {
        Op op = node.op();
        switch (op) {
            case CONSTANT -> out.add(constant(node.value()));
            case SYMBOL -> out.add(element(Spelling.plain(node.name())));
            case TOTAL -> out.add("\\sum ").add(node.arg(0));
            case SUM -> out.add("\\sum_{").add(node.arg(1)).add("}").add(node.arg(0), true, "\\left(", "\\right)");
            case LIST -> call(out, "", node);
            case RANK, ENTRY -> out.add("\\operatorname{series}(t)");
            case TIME -> out.add("t");
            case DELAY -> out.addDelayed(node);
            case NEGATE -> operand(out.add("-"), node.arg(0), isSigned(node.arg(0)) ? Notation.ATOM : Notation.PRODUCT);
            case NOT -> operand(out.add("\\lnot "), node.arg(0), Notation.ATOM);
            case DIVIDE -> out.add("\\frac{").addAll(node.args(), "}{").add("}");
            case POWER ->
                operand(out, node.arg(0), Notation.ATOM)
                        .add("^{")
                        .add(node.arg(1))
                        .add("}");
            case SQRT -> out.add("\\sqrt{").add(node.arg(0)).add("}");
            case NTHROOT ->
                out.add("\\sqrt[{").add(node.arg(1)).add("}]{").add(node.arg(0)).add("}");
            case LOG10 -> call(out, "\\log_{10}", node);
            case LOGBASE -> out.add("\\log_{").add(node.arg(1)).add("}").add(node.arg(0), true, "\\left(", "\\right)");
            case FACTORIAL -> operand(out, node.arg(0), Notation.ATOM).add("!");
            case ABS -> out.add("\\left|").add(node.arg(0)).add("\\right|");
            case FLOOR -> out.add("\\left\\lfloor ").add(node.arg(0)).add("\\right\\rfloor");
            case IF ->
                out.add("\\begin{cases}")
                        .add(node.arg(1))
                        .add(" & \\text{if } ")
                        .add(node.arg(0))
                        .add(" \\\\ ")
                        .add(node.arg(2))
                        .add(" & \\text{otherwise}\\end{cases}");
            case EXP, LOG, SIN, COS, TANH, MIN, MAX -> call(out, "\\" + Notation.name(op), node);
            case ATAN -> call(out, "\\arctan", node);
            case MOD -> call(out, "\\operatorname{mod}", node);
            case FMA, TWO_TO, ROUGH_RECIPROCAL, ROUGH_ROOT ->
                throw new IllegalArgumentException(op + " has no written form");
            default -> infix(node, out);
        }
    }

    private static void infix(Expr node, FormulaLayout out) {
        Op op = node.op();
        int precedence = Notation.precedence(op);
        Expr right = node.arg(1);
        operand(out, node.arg(0), op.isComparison() ? precedence + 1 : precedence);
        out.add(
                switch (op) {
                    case MULTIPLY -> leftmost(right).op() == Op.CONSTANT ? " \\cdot " : " \\, ";
                    case LESS_EQUAL -> " \\le ";
                    case GREATER_EQUAL -> " \\ge ";
                    case EQUAL -> " = ";
                    case NOT_EQUAL -> " \\ne ";
                    case AND -> " \\land ";
                    case OR -> " \\lor ";
                    default -> " " + Notation.sign(op) + " ";
                });
        int least = op == Op.SUBTRACT || op.isComparison() ? precedence + 1 : precedence;
        operand(out, right, precedence >= Notation.SUM && isSigned(right) ? Notation.ATOM : least);
    }

    private static Expr leftmost(Expr node) {
        Expr first = node;
        while (first.op() == Op.MULTIPLY || first.op() == Op.POWER || Notation.precedence(first) == Notation.SUM) {
            first = first.arg(0);
        }
        return first;
    }

    private static boolean isSigned(Expr node) {
        return Notation.precedence(leftmost(node)) == Notation.SIGN;
    }

    private static void call(FormulaLayout out, String name, Expr node) {
        out.add(name + "\\left(").addAll(node.args(), ", ").add("\\right)");
    }

    private static FormulaLayout operand(FormulaLayout out, Expr node, int loosest) {
        boolean scientific = node.op() == Op.CONSTANT && constant(node.value()).contains("^");
        return out.add(
                node, (scientific ? Notation.PRODUCT : Notation.precedence(node)) < loosest, "\\left(", "\\right)");
    }

    private static String constant(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "\\mathrm{NaN}" : value > 0 ? "\\infty" : "-\\infty";
        }
        return value == Math.PI ? "\\pi" : Numbers.typed(value).replaceFirst("e(.*)", " \\\\times 10^{$1}");
    }

    /** An array's element has its levels as a subscript. They are users' text, so TeX's own signs are left out. */
    private static String element(String name) {
        String bare = ArrayShape.bareName(name);
        if (bare.equals(name)) {
            return symbol(name);
        }
        String levels = name.substring(bare.length() + 1, name.length() - 1).replaceAll("[\"\\\\^~]", "");
        return "{" + symbol(bare) + "}_{\\text{" + levels.replaceAll("[_$%&#{}]", "\\\\$0") + "}}";
    }

    private static String symbol(String name) {
        for (Pattern pattern : SUBSCRIPTED) {
            Matcher parts = pattern.matcher(name);
            if (parts.matches()) {
                return word(parts.group(1)) + "_{" + word(parts.group(2)) + "}";
            }
        }
        return word(name);
    }

    private static String word(String word) {
        if (GREEK.contains(word)) {
            return "\\" + word;
        }
        if (word.length() == 1 && LETTERS.contains(word)) {
            return "\\" + Greek.name(word.charAt(0));
        }
        String escaped = word.replaceAll("[_$%&#{}]", "\\\\$0");
        return word.length() == 1 || word.matches("[0-9]+") ? escaped : "\\mathrm{" + escaped + "}";
    }
}
