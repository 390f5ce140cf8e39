package episweep.input.expression;

import episweep.input.text.Brackets;
import episweep.input.text.Dates;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a formula into numbers, names and signs. Typeset signs such as × and ≤ become their ASCII forms. */
final class Lexer {
    enum Kind {
        NUMBER,
        NAME,
        /** All that stands in square brackets after a name, with the brackets. */
        SUBSCRIPTS,
        /** A level in quotes. */
        LABEL,
        SIGN,
        END
    }

    record Token(Kind kind, String text, double value, int start, int end) {
        boolean is(String sign) {
            return kind == Kind.SIGN && text.equals(sign);
        }

        String quoted() {
            return Spelling.quoted(text);
        }
    }

    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}_0-9₀-₉]*+");

    private static final String MINUS = "−–‐‑‒－";
    private static final String EXPONENT_OR_PERCENT = "(?:[eE]([-+" + MINUS + "]?[0-9]++))?+( ?%(?! *[\\p{L}0-9(]))?";
    private static final Pattern NUMBER = Pattern.compile("([0-9]++\\.?+[0-9]*+|\\.[0-9]++)" + EXPONENT_OR_PERCENT);
    private static final Pattern COMMA_NUMBER = Pattern.compile("([0-9]++,[0-9]++)" + EXPONENT_OR_PERCENT);
    private static final Pattern THOUSANDS = Pattern.compile("[1-9][0-9]{0,2},[0-9]{3}");
    private static final Pattern SUPERSCRIPT = Pattern.compile("[⁻⁺]?[⁰¹²³⁴-⁹]++");
    private static final Pattern SIGN =
            Pattern.compile("\\*\\*|[<>=!]=|&&|\\|\\||[-+*/^<>(),!" + MINUS + "×·⋅∙•∗÷∕⁄≤≥≠]");

    private static final Pattern LABEL = Pattern.compile("(?:\"[^\"\\n]*+\")++|'[^'\\n]*+'|“[^”\\n]*+”");

    private final Phrase formula;
    private final String text;
    private final Optional<LocalDate> start;
    private final List<Token> tokens = new ArrayList<>();

    /** For each open parenthesis, whether commas separate arguments in it. */
    private final Deque<Boolean> calls = new ArrayDeque<>();

    private int at;

    private Lexer(Phrase formula, Optional<LocalDate> start) {
        this.start = start;
        this.formula = formula;
        text = formula.text();
    }

    /** A date becomes a number: the days since the start. */
    static List<Token> tokens(Phrase formula, Optional<LocalDate> start) {
        Limit.FORMULA_LENGTH.check(formula.text().length(), formula::where);
        AccidentalArithmetic.refuse(formula, start.isPresent());
        Lexer lexer = new Lexer(formula, start);
        while (lexer.at < lexer.text.length()) {
            lexer.next();
        }
        lexer.add(Kind.END, "", 0, lexer.at);
        return lexer.tokens;
    }

    private void next() {
        int c = text.codePointAt(at);
        if (Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT) {
            at += Character.charCount(c);
            return;
        }
        Matcher match = NAME.matcher(text).region(at, text.length());
        if (match.lookingAt()) {
            Limit.NAME_LENGTH.check(match.end() - at, () -> formula.at(at));
            add(Kind.NAME, match.group(), 0, match.end());
        } else if (start.isPresent() && match.usePattern(Dates.ISO).lookingAt()) {
            LocalDate date = Dates.parse(formula.part(at, match.end()));
            add(Kind.NUMBER, match.group(), Dates.time(start.get(), date), match.end());
        } else if ((!Boolean.TRUE.equals(calls.peek())
                        && match.usePattern(COMMA_NUMBER).lookingAt())
                || match.usePattern(NUMBER).lookingAt()) {
            add(Kind.NUMBER, match.group(), number(match), match.end());
        } else if (match.usePattern(SUPERSCRIPT).lookingAt()) {
            add(Kind.SIGN, "^", 0, at);
            add(
                    Kind.NUMBER,
                    match.group(),
                    Double.parseDouble(Spelling.plain(match.group()).replace('−', '-')),
                    match.end());
        } else if (match.usePattern(SIGN).lookingAt()) {
            sign(typed(match.group()), match.end());
        } else if (follows(token -> token.kind() == Kind.NAME)
                && match.usePattern(Brackets.SUBSCRIPTS).lookingAt()) {
            add(Kind.SUBSCRIPTS, match.group(), 0, match.end());
        } else if (follows(token ->
                        Notation.infix(token.text()).filter(Op::isComparison).isPresent())
                && match.usePattern(LABEL).lookingAt()) {
            add(Kind.LABEL, match.group(), 0, match.end());
        } else if (c == '[' && follows(token -> token.kind() == Kind.NAME)) {
            throw new InputException(
                    formula.at(at),
                    "this bracket is never closed",
                    "add a ]; a level that holds a bracket needs quotes, as in S[\"[0,5)\"]");
        } else {
            String shown = Spelling.quoted(Character.toString(c))
                    + (c < 127 ? "" : String.format(Locale.ROOT, " (U+%04X)", c));
            throw new InputException(formula.at(at), shown + " cannot stand in a formula", hint(c));
        }
    }

    private boolean follows(Predicate<Token> test) {
        return !tokens.isEmpty() && test.test(tokens.get(tokens.size() - 1));
    }

    private void sign(String sign, int end) {
        if (sign.equals("(")) {
            Token before = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
            calls.push(before != null
                    && Notation.function(before.text())
                            .filter(op -> op.arity() > 1)
                            .isPresent());
        } else if (sign.equals(")")) {
            calls.poll();
        }
        add(Kind.SIGN, sign, 0, end);
    }

    private double number(Matcher match) {
        String digits = match.group(1);
        if (THOUSANDS.matcher(digits).matches()) {
            throw new InputException(
                    formula.at(at),
                    "the comma in \"" + digits + "\" may be a decimal comma or a thousands separator",
                    "write " + digits.replace(',', '.') + " or " + digits.replace(",", ""));
        }
        String exponent = match.group(2) == null ? "0" : match.group(2).replaceAll("[" + MINUS + "]", "-");
        // Moving the point keeps 1.1% the nearest double to 0.011, which dividing by 100 would not.
        long power =
                (long) Math.max(-1e6, Math.min(1e6, Double.parseDouble(exponent))) - (match.group(3) == null ? 0 : 2);
        double value = Double.parseDouble(digits.replace(',', '.') + "e" + power);
        if (Double.isInfinite(value) || (value == 0 && digits.chars().anyMatch(c -> c > '0'))) {
            throw new InputException(
                    formula.at(at),
                    "the number " + Spelling.quoted(match.group()) + " is too " + (value == 0 ? "small" : "large")
                            + " to hold",
                    "sizes run from 1e-308 to 1e308");
        }
        return value;
    }

    private void add(Kind kind, String word, double value, int end) {
        tokens.add(new Token(kind, word, value, at, end));
        at = end;
    }

    private static String typed(String sign) {
        return switch (sign) {
            case "**" -> "^";
            case "×", "·", "⋅", "∙", "•", "∗" -> "*";
            case "÷", "∕", "⁄" -> "/";
            case "≤" -> "<=";
            case "≥" -> ">=";
            case "≠" -> "!=";
            case "&&" -> "and";
            case "||" -> "or";
            default -> MINUS.contains(sign) ? "-" : sign;
        };
    }

    private static String hint(int c) {
        return switch (c) {
            case '=' -> "a comparison is written ==";
            case '%' -> "a remainder is written mod(a, b)";
            case '[', ']', '{', '}' -> "group with round brackets";
            case ';' -> "separate values with commas, and write decimals with a point";
            case '&', '|' -> "write and, or, or abs(x)";
            case '#' -> "a comment needs a space before its #";
            case '√' -> "write sqrt(x)";
            case '.' -> "a number has one decimal point and no thousands separators";
            case '?' -> "was a Greek letter or a sign lost when the file was saved? Save it as UTF-8";
            default -> "";
        };
    }
}
