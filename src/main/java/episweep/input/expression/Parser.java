package episweep.input.expression;

import episweep.input.expression.Lexer.Kind;
import episweep.input.expression.Lexer.Token;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads a formula by precedence climbing. It keeps the formula as written, so that printing gives it back. */
public final class Parser {
    private final Phrase formula;
    private final Scope scope;
    private final List<Token> tokens;

    /** The formula's role in words, such as "the initial value of S", if it must not change with time; else empty. */
    private final String constantRole;

    private int next;
    private int depth;

    private Parser(Phrase formula, Scope scope, String constantRole) {
        this.formula = formula;
        this.scope = scope;
        this.constantRole = constantRole;
        tokens = Lexer.tokens(formula);
    }

    /** A formula that may use every name of the scope, and time. */
    public static Expr parse(Phrase formula, Scope scope) {
        return new Parser(formula, scope, "").whole();
    }

    /** A formula that may use only the scope's constants; {@code what} says what it is for. */
    public static Expr constant(Phrase formula, Scope scope, String what) {
        return new Parser(formula, scope, what).whole();
    }

    /** A finite number, which may be written as arithmetic: 1/14, 2*365. */
    public static double number(Phrase formula, String what) {
        double value = constant(formula, Scope.NUMBERS, what).evaluate(0, name -> Double.NaN);
        if (!Double.isFinite(value)) {
            throw formula.fault(what + " must be a finite number, and " + formula.quoted() + " is not", "");
        }
        return value + 0.0;
    }

    /** Whether a formula could refer to this. */
    public static boolean isName(String text) {
        return Lexer.NAME.matcher(text).matches();
    }

    private Expr whole() {
        Expr whole = expression(Notation.OR);
        if (peek().kind() != Kind.END) {
            throw unexpected();
        }
        return whole;
    }

    private Expr expression(int loosest) {
        Limit.FORMULA_NESTING.check(++depth, () -> formula.at(peek().start()));
        Expr left = operand();
        Expr compared = null;
        for (Optional<Op> sign = infix(loosest); sign.isPresent(); sign = infix(loosest)) {
            Op op = sign.get();
            next++;
            Expr right = expression(op == Op.POWER ? Notation.SIGN : Notation.precedence(op) + 1);
            // As on paper, 10 < t < 20 is two comparisons, and not a comparison of a truth value with 20.
            left = op.isComparison() && compared != null
                    ? Expr.of(Op.AND, left, Expr.of(op, compared, right))
                    : Expr.of(op, left, right);
            compared = op.isComparison() ? right : null;
        }
        depth--;
        return left;
    }

    private Optional<Op> infix(int loosest) {
        return Notation.infix(peek().text()).filter(op -> Notation.precedence(op) >= loosest);
    }

    private Expr operand() {
        Token token = peek();
        if (token.kind() == Kind.END) {
            throw fault(token, next == 0 ? "the formula is empty" : "the formula ends too early", "a value is missing");
        }
        next++;
        if (token.kind() == Kind.NUMBER) {
            return Expr.constant(token.value());
        }
        if (token.is("-") || token.is("+")) {
            boolean literal = peek().kind() == Kind.NUMBER;
            Expr inner = expression(Notation.SIGN);
            if (token.is("+")) {
                return inner;
            }
            return literal && inner.op() == Op.CONSTANT ? Expr.constant(-inner.value()) : Expr.of(Op.NEGATE, inner);
        }
        if (token.is("!") || (token.text().equals("not") && scope.find("not").isEmpty())) {
            return Expr.of(Op.NOT, expression(token.is("!") ? Notation.SIGN : Notation.NOT));
        }
        if (token.is("(")) {
            Expr inner = expression(Notation.OR);
            close(token);
            return inner;
        }
        if (token.kind() == Kind.SIGN) {
            throw fault(token, "a value is missing before " + token.quoted(), "");
        }
        return peek().is("(") ? call(token) : name(token);
    }

    private Expr name(Token token) {
        Optional<String> declared = scope.find(token.text());
        if (declared.isPresent()) {
            if (!scope.isConstant(declared.get())) {
                refuseIfConstant(token);
            }
            return Expr.symbol(declared.get());
        }
        if (token.text().equals("t")) {
            refuseIfConstant(token);
            return Expr.TIME;
        }
        if (token.text().equals("pi") || token.text().equals("π")) {
            return Expr.constant(Math.PI);
        }
        String hint = scope.hint(token.text());
        if (token.text().equals("time")) {
            hint = "time is written t";
        } else if (Notation.function(token.text()).isPresent()) {
            hint = "a function needs brackets: " + token.text() + "(...)";
        } else if (token.text().equals("e")) {
            hint = "for a power of e, write exp(x)";
        }
        throw fault(token, "unknown name " + token.quoted(), hint);
    }

    private void refuseIfConstant(Token token) {
        if (!constantRole.isEmpty()) {
            throw fault(
                    token,
                    constantRole + " cannot use " + token.quoted(),
                    "it may use only numbers and parameters; compartments, definitions and t change with time");
        }
    }

    private Expr call(Token name) {
        Optional<Op> function = Notation.function(name.text());
        boolean state = scope.find(name.text()).filter(scope::isState).isPresent();
        if (function.isEmpty() && !state) {
            throw notCallable(name);
        }
        Token opening = tokens.get(next++);
        boolean startsWithTime = peek().text().equals("t");
        List<Expr> args = new ArrayList<>();
        List<Token> commas = new ArrayList<>();
        while (!(args.isEmpty() && peek().is(")"))) {
            args.add(expression(Notation.OR));
            if (!peek().is(",")) {
                break;
            }
            commas.add(tokens.get(next++));
        }
        close(opening);
        if (function.isEmpty() || (state && startsWithTime && args.size() == 1)) {
            return delayed(name, args);
        }
        return applied(name, function.get(), args, commas);
    }

    private Expr applied(Token name, Op function, List<Expr> args, List<Token> commas) {
        Optional<Token> decimal = commas.stream().filter(this::isBetweenDigits).findFirst();
        if ((function == Op.MIN || function == Op.MAX) && args.size() > 2) {
            if (decimal.isPresent()) {
                throw fault(
                        decimal.get(),
                        "this comma may be a decimal comma or the end of a value",
                        "write decimals with a point, and put a space after each comma between values");
            }
            return args.stream().reduce((a, b) -> Expr.of(function, a, b)).orElseThrow();
        }
        if (args.size() != function.arity()) {
            String usage = function == Op.IF ? "write if(condition, then, otherwise)" : "";
            throw fault(
                    name,
                    name.text() + " takes " + function.arity() + (function.arity() == 1 ? " value" : " values")
                            + ", not " + args.size(),
                    decimal.isPresent() ? "write decimals with a point" : usage);
        }
        if (function == Op.TIME) {
            refuseIfConstant(name);
        }
        return Expr.of(function, args.toArray(Expr[]::new));
    }

    private boolean isBetweenDigits(Token comma) {
        String text = formula.text();
        return Character.isDigit(text.charAt(comma.start() - 1)) && Character.isDigit(text.charAt(comma.end()));
    }

    /** X(t - a - b) is X delayed by a + b. */
    private Expr delayed(Token name, List<Expr> args) {
        Expr state = name(name);
        Expr moment = args.size() == 1 ? args.get(0) : Expr.ZERO;
        Expr lag = null;
        while (moment.op() == Op.SUBTRACT || moment.op() == Op.ADD) {
            Expr term =
                    moment.op() == Op.SUBTRACT ? moment.arg(1) : moment.arg(1).negated();
            lag = lag == null ? term : term.plus(lag);
            moment = moment.arg(0);
        }
        if (moment.op() != Op.TIME) {
            throw fault(
                    name,
                    "brackets after " + name.quoted() + " must hold an earlier time, as in " + name.text()
                            + "(t - tau)",
                    "for a product, write " + name.text() + "*(...)");
        }
        return lag == null ? state : Expr.of(Op.DELAY, state, lag);
    }

    private InputException notCallable(Token name) {
        if (scope.find(name.text()).isPresent()
                || name.text().equals("t")
                || name.text().equals("pi")) {
            boolean timed = tokens.get(next + 1).text().equals("t");
            return fault(
                    name,
                    name.quoted() + " is not a function" + (timed ? ", and only a compartment can be delayed" : ""),
                    "for a product, write " + name.text() + "*(...)");
        }
        List<String> known = Notation.FUNCTIONS.stream().map(Notation::name).toList();
        String hint = switch (name.text()) {
            case "pow" -> "write a^b";
            case "log2" -> "write logbase(x, 2)";
            case "root", "cbrt" -> "write nthroot(x, 3) for a cube root";
            case "tan" -> "write sin(x)/cos(x)";
            case "ifelse" -> Spelling.didYouMean("if");
            default -> Spelling.hint(name.text(), known);
        };
        return fault(name, "unknown function " + name.quoted(), hint);
    }

    private void close(Token opening) {
        if (peek().kind() == Kind.END) {
            throw fault(
                    opening,
                    "this bracket is never closed",
                    "add a ), or put the whole formula in quotes if a comma cut it short");
        }
        if (!peek().is(")")) {
            throw unexpected();
        }
        next++;
    }

    private InputException unexpected() {
        Token token = peek();
        if (token.is(")")) {
            return fault(token, "this bracket closes nothing", "");
        }
        if (token.is(",")) {
            return fault(
                    token,
                    "a comma cannot stand here",
                    "a number has no thousands separators, and a list goes in [...]");
        }
        Token before = tokens.get(next - 1);
        String hint = "for a product, write " + before.text() + "*" + token.text();
        if (before.kind() == Kind.NUMBER && token.kind() == Kind.NUMBER) {
            hint = "write a number without spaces or thousands separators";
        } else if (before.kind() == Kind.NUMBER
                && token.kind() == Kind.NAME
                && scope.find(token.text()).isEmpty()) {
            hint = "write a number without its unit, and a product with *";
        }
        return fault(token, "an operator is missing before " + token.quoted(), hint);
    }

    private Token peek() {
        return tokens.get(next);
    }

    private InputException fault(Token token, String cause, String hint) {
        return new InputException(formula.at(token.start()), cause, hint);
    }
}
