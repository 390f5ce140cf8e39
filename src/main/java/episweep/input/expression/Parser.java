package episweep.input.expression;

import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.dimension.Index;
import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.dimension.Subscript;
import episweep.input.dimension.Subscripted;
import episweep.input.expression.Lexer.Kind;
import episweep.input.expression.Lexer.Token;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads a formula by precedence climbing. It keeps the formula as written, so that printing gives it back. */
public final class Parser {
    /** The tokens of "for j in age". */
    private static final int CLAUSE_LENGTH = 4;

    private final Phrase formula;
    private final Scope scope;
    private final Indices indices;
    private final List<Token> tokens;

    /** The formula's role in words, such as "the initial value of S", if it must not change with time; else empty. */
    private final String constantRole;

    private int next;
    private int depth;
    private int openSums;

    private Parser(Phrase formula, Scope scope, Indices indices, String constantRole) {
        this.formula = formula;
        this.indices = indices;
        this.scope = scope;
        this.constantRole = constantRole;
        tokens = Lexer.tokens(formula, scope.start());
    }

    /** A formula that may use every name of the scope, and time. */
    public static Expr parse(Phrase formula, Scope scope) {
        return constant(formula, scope, "");
    }

    /** A formula that may use only the scope's constants; {@code what} says what it is for. */
    public static Expr constant(Phrase formula, Scope scope, String what) {
        return scope.expanded(indexed(formula, scope, Indices.none(), what), formula);
    }

    /**
     * A formula that stands for one at each level of some indices. Its sums are not yet written out, and each of its
     * subscripted names is a symbol, such as {@code C[age, j]}.
     *
     * @param constantRole what it is for, if it may use only the scope's constants; else empty
     */
    public static Expr indexed(Phrase formula, Scope scope, Indices indices, String constantRole) {
        return new Parser(formula, scope, indices, constantRole).whole();
    }

    /** A finite number, which may be written as arithmetic: 1/14, 2*365. */
    public static double number(Phrase formula, String what) {
        return number(formula, Optional.empty(), what);
    }

    /** The same, but if there is a start, a date is the days since then. */
    public static double number(Phrase formula, Optional<LocalDate> start, String what) {
        double value = constant(formula, Scope.NUMBERS.startingOn(start), what).evaluate(0, name -> Double.NaN);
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
        Expr left = levelComparison(loosest).orElseGet(this::operand);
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

    /** An index compared with a level or another index, as in {@code age >= adult}. The level is a symbol in quotes. */
    private Optional<Expr> levelComparison(int loosest) {
        if (scope.shapes().dimensions().isEmpty()
                || loosest > Notation.COMPARISON
                || next + 3 >= tokens.size()
                || peek().kind() != Kind.NAME
                || scope.find(peek().text()).isPresent()) {
            return Optional.empty();
        }
        Optional<Op> comparison = Notation.infix(tokens.get(next + 1).text()).filter(Op::isComparison);
        Token other = tokens.get(next + 2);
        Optional<Index> index = comparison.flatMap(op -> index(peek()));
        boolean isEnd =
                other.text().matches("first|last") && scope.find(other.text()).isEmpty();
        if (index.isEmpty() || (index.get().dimension().isNumeric() && !isEnd && other.kind() != Kind.LABEL)) {
            return Optional.empty();
        }
        Dimension dimension = index.get().dimension();
        Subscript right = Subscript.of(phrase(other, other), dimension, indices);
        next += 3;
        if (infix(Notation.COMPARISON).isPresent()
                || (right.index().isPresent() && scope.find(right.text()).isPresent())) {
            throw fault(
                    other,
                    "an index can be compared only with one level or one other index",
                    "join comparisons with and");
        }
        Expr level = Expr.symbol(right.index().isPresent() ? right.text() : dimension.inQuotes(right.offset()));
        return Optional.of(
                Expr.of(comparison.orElseThrow(), Expr.symbol(index.get().name()), level));
    }

    private Optional<Index> index(Token name) {
        return indices.find(phrase(name, name), scope.shapes().dimensions().values());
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
        if (token.kind() == Kind.LABEL) {
            throw fault(token, "a level in quotes can be compared only with an index", "write age == " + token.text());
        }
        if (peek().kind() == Kind.SUBSCRIPTS) {
            return element(token);
        }
        return peek().is("(") ? call(token) : name(token);
    }

    /** A name with subscripts, which may be delayed: I[j](t - tau). */
    private Expr element(Token name) {
        ArrayShape array = scope.shapes().of(declared(name).orElseThrow(() -> unknown(name)));
        Subscripted written = Subscripted.of(phrase(name, tokens.get(next++)));
        Expr element = Expr.symbol(Selection.inFormula(written, array, indices).text());
        if (!peek().is("(")) {
            return element;
        }
        if (!scope.isState(array.name())) {
            throw notCallable(name);
        }
        return delayed(name, element, arguments(new ArrayList<>()));
    }

    private Optional<String> declared(Token name) {
        Optional<String> declared = scope.find(name.text());
        if (declared.isPresent() && !scope.isConstant(declared.get())) {
            refuseIfConstant(name);
        }
        return declared;
    }

    private Expr name(Token token) {
        Optional<Index> index = index(token);
        if (index.isPresent() && index.get().dimension().isNumeric()) {
            if (scope.find(token.text()).isPresent()) {
                throw fault(token, token.quoted() + " is both an index and a name of the model", "rename the index");
            }
            return Expr.symbol(token.text());
        }
        Optional<String> declared = declared(token);
        if (declared.isPresent()) {
            ArrayShape array = scope.shapes().of(declared.get());
            if (array.isArray() && (openSums > 0 || indices.ofBare(array).isEmpty())) {
                throw fault(
                        token,
                        token.quoted() + " is an array, and needs its subscripts here",
                        "it is declared as " + array.text() + ", and its total is sum(" + array.name() + ")");
            }
            return Expr.symbol(declared.get());
        }
        if (index.isPresent()) {
            throw fault(
                    token,
                    token.quoted() + " is no number, since the levels of "
                            + index.get().dimension().quoted() + " are labels",
                    "it can be a subscript, or be compared: if(" + token.text() + " == first, a, b)");
        }
        if (token.text().equals("t")) {
            refuseIfConstant(token);
            return Expr.TIME;
        }
        if (token.text().equals("pi") || token.text().equals("π")) {
            return Expr.constant(Math.PI);
        }
        throw unknown(token);
    }

    private InputException unknown(Token token) {
        String hint = scope.hint(token.text());
        if (scope.shapes().dimensions().containsKey(token.text())) {
            hint = "a dimension is an index only in a line that has it on its left";
        } else if (token.text().equals("time")) {
            hint = "time is written t";
        } else if (Notation.function(token.text()).isPresent()) {
            hint = "a function needs brackets: " + token.text() + "(...)";
        } else if (token.text().equals("e")) {
            hint = "for a power of e, write exp(x)";
        }
        return fault(token, "unknown name " + token.quoted(), hint);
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
        boolean startsWithTime = tokens.get(next + 1).text().equals("t");
        if (name.text().equals("sum") && !(state && startsWithTime)) {
            return sum(name);
        }
        if (function.isEmpty() && !state) {
            throw notCallable(name);
        }
        List<Token> commas = new ArrayList<>();
        List<Expr> args = arguments(commas);
        if (function.isEmpty() || (state && startsWithTime && args.size() == 1)) {
            return delayed(name, name(name), args);
        }
        return applied(name, function.get(), args, commas);
    }

    /** Reads from an opening bracket to its closing one, and adds the commas between the values to {@code commas}. */
    private List<Expr> arguments(List<Token> commas) {
        Token opening = tokens.get(next++);
        List<Expr> args = new ArrayList<>();
        while (!(args.isEmpty() && peek().is(")"))) {
            args.add(expression(Notation.OR));
            if (!peek().is(",")) {
                break;
            }
            commas.add(tokens.get(next++));
        }
        close(opening);
        return args;
    }

    /** sum(I), or sum(x for j in age for k in place), which may end in a condition: if j != age. */
    private Expr sum(Token sum) {
        Token opening = tokens.get(next++);
        Optional<String> whole =
                declared(peek()).filter(name -> tokens.get(next + 1).is(")"));
        if (whole.isPresent()) {
            next += 2;
            return Expr.of(Op.TOTAL, Expr.symbol(whole.get()));
        }
        // The indices are declared after the formula that uses them, so they are read first.
        int clauses = firstClause(sum);
        List<Index> summed = new ArrayList<>();
        for (int at = clauses; isClause(at); at += CLAUSE_LENGTH) {
            Dimension dimension = scope.shapes().dimension(phrase(tokens.get(at + 3), tokens.get(at + 3)));
            summed.add(indices.addSummed(phrase(tokens.get(at + 1), tokens.get(at + 1)), dimension));
            Limit.FORMULA_NESTING.check(depth + summed.size(), () -> formula.at(sum.start()));
        }
        openSums++;
        Expr term = expression(Notation.OR);
        if (next != clauses) {
            throw unexpected();
        }
        next += CLAUSE_LENGTH * summed.size();
        if (peek().text().equals("if")) {
            next++;
            term = Expr.of(Op.IF, expression(Notation.OR), term, Expr.ZERO);
        }
        close(opening);
        openSums--;
        indices.remove(summed);
        for (int k = summed.size() - 1; k >= 0; k--) {
            Index index = summed.get(k);
            term = Expr.of(
                    Op.SUM,
                    term,
                    Expr.symbol(index.name()),
                    Expr.symbol(index.dimension().name()));
        }
        return term;
    }

    private int firstClause(Token sum) {
        int open = 0;
        for (int at = next; open >= 0 && at < tokens.size(); at++) {
            if (open == 0 && isClause(at)) {
                return at;
            }
            open += tokens.get(at).is("(") ? 1 : tokens.get(at).is(")") ? -1 : 0;
        }
        throw fault(
                sum,
                "sum takes the name of an array, or a formula and what it runs over",
                "write sum(E) + sum(I), or sum(E[j] + I[j] for j in age)");
    }

    private boolean isClause(int at) {
        return at + CLAUSE_LENGTH < tokens.size()
                && tokens.get(at).text().equals("for")
                && tokens.get(at + 1).kind() == Kind.NAME
                && tokens.get(at + 2).text().equals("in");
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
    private Expr delayed(Token name, Expr state, List<Expr> args) {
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
                    "brackets after " + name.quoted() + " must hold an earlier time, as in " + state.name()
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

    private Phrase phrase(Token first, Token last) {
        return formula.part(first.start(), last.end());
    }

    private Token peek() {
        return tokens.get(next);
    }

    private InputException fault(Token token, String cause, String hint) {
        return new InputException(formula.at(token.start()), cause, hint);
    }
}
