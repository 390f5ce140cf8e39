package episweep.input.expression;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How operations are written: what the parser and the printers must agree on. */
final class Notation {
    // The precedence of the operations, from the loosest to the tightest.
    static final int OR = 1;
    static final int AND = 2;
    static final int NOT = 3;
    static final int COMPARISON = 4;
    static final int SUM = 5;
    static final int PRODUCT = 6;
    static final int SIGN = 7;
    static final int POWER = 8;
    static final int ATOM = 9;

    static final List<Op> FUNCTIONS = List.of(
            Op.EXP,
            Op.LOG,
            Op.LOG10,
            Op.LOGBASE,
            Op.SQRT,
            Op.NTHROOT,
            Op.FACTORIAL,
            Op.ABS,
            Op.SIN,
            Op.COS,
            Op.TANH,
            Op.ATAN,
            Op.FLOOR,
            Op.MIN,
            Op.MAX,
            Op.MOD,
            Op.IF,
            Op.TIME);

    private static final List<Op> INFIX =
            Arrays.stream(Op.values()).filter(op -> !sign(op).isEmpty()).toList();

    private Notation() {}

    static String name(Op function) {
        return function.name().toLowerCase(Locale.ROOT);
    }

    static Optional<Op> function(String name) {
        return name.equals("ln")
                ? Optional.of(Op.LOG)
                : FUNCTIONS.stream().filter(op -> name(op).equals(name)).findFirst();
    }

    static Optional<Op> infix(String sign) {
        return INFIX.stream().filter(op -> sign(op).equals(sign)).findFirst();
    }

    /** What stands between the operands; empty for any other operation. */
    static String sign(Op op) {
        return switch (op) {
            case ADD -> "+";
            case SUBTRACT -> "-";
            case MULTIPLY -> "*";
            case DIVIDE -> "/";
            case POWER -> "^";
            case LESS -> "<";
            case LESS_EQUAL -> "<=";
            case GREATER -> ">";
            case GREATER_EQUAL -> ">=";
            case EQUAL -> "==";
            case NOT_EQUAL -> "!=";
            case AND -> "and";
            case OR -> "or";
            default -> "";
        };
    }

    static int precedence(Op op) {
        return switch (op) {
            case OR -> OR;
            case AND -> AND;
            case NOT -> NOT;
            case ADD, SUBTRACT -> SUM;
            case MULTIPLY, DIVIDE -> PRODUCT;
            case NEGATE -> SIGN;
            case POWER -> POWER;
            default -> op.isComparison() ? COMPARISON : ATOM;
        };
    }

    static int precedence(Expr node) {
        return node.op() == Op.CONSTANT && node.value() < 0 ? SIGN : precedence(node.op());
    }
}
