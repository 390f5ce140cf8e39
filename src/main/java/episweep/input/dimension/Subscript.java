package episweep.input.dimension;

import episweep.input.text.InputException;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What stands in one place between an array's brackets: a level, or an index with a shift, as in {@code age + 1}.
 *
 * @param offset the level's position if there is no index, and else how many levels it lies after the index's
 * @param text the one spelling of it
 */
public record Subscript(Optional<Index> index, int offset, String text) {
    private static final String NAME = "([\\p{L}_][\\p{L}\\p{M}_0-9₀-₉]*+)";
    private static final Pattern SHIFTED = Pattern.compile(NAME + "(?: *+([-+−–]) *+([0-9]{1,4}))?");
    private static final Pattern DECLARED = Pattern.compile(NAME + " ++in ++" + NAME);

    /** The name of the dimension that a subscript on the left of a line would run over, if it is not a level. */
    public static String dimensionName(Phrase written) {
        Matcher declared = DECLARED.matcher(written.text());
        return declared.matches() ? declared.group(2) : written.text();
    }

    /** A level's label without its quotes. */
    public static Phrase label(Phrase written) {
        String text = written.text();
        boolean quoted = text.matches("\".*\"|'.*'|“.*”");
        return quoted
                ? new Phrase(text.substring(1, text.length() - 1).replace("\"\"", "\""), written.places())
                : written;
    }

    /** A subscript on the left of a line. It adds an index for the dimension's name, and for {@code i in age}. */
    static Subscript onLeft(Phrase written, Dimension dimension, Indices indices) {
        Matcher declared = DECLARED.matcher(written.text());
        if (declared.matches() && dimension.find(written.text()).isEmpty()) {
            Phrase name = written.part(0, declared.end(1));
            if (!declared.group(2).equals(dimension.name())) {
                throw written.fault(
                        "this subscript runs over " + dimension.quoted() + ", not "
                                + Spelling.quoted(declared.group(2)),
                        "");
            }
            if (!indices.has(name.text())) {
                indices.add(name.text(), dimension);
            }
            return new Subscript(of(name, dimension, indices).index, 0, name.text() + " in " + dimension.name());
        }
        Matcher shifted = SHIFTED.matcher(written.text());
        if (shifted.matches() && shifted.group(1).equals(dimension.name()) && !indices.has(dimension.name())) {
            indices.add(dimension.name(), dimension);
        }
        return of(written, dimension, indices);
    }

    /** A subscript in a formula. An index comes before a level of the same name, and that before first and last. */
    public static Subscript of(Phrase written, Dimension dimension, Indices indices) {
        Matcher shifted = SHIFTED.matcher(written.text());
        if (!shifted.matches()) {
            return level(dimension.level(label(written)), dimension, indices);
        }
        Phrase name = written.part(0, shifted.end(1));
        Optional<Index> index = indices.find(name, List.of(dimension));
        if (index.isPresent() && index.get().dimension().equals(dimension)) {
            int shift = shift(shifted, written, dimension);
            String sign = shift < 0 ? " - " : " + ";
            return new Subscript(index, shift, name.text() + (shift == 0 ? "" : sign + Math.abs(shift)));
        }
        OptionalInt level = dimension.find(written.text());
        if (level.isPresent()) {
            return level(level.getAsInt(), dimension, indices);
        }
        if (name.text().equals("first") || name.text().equals("last")) {
            int position =
                    (name.text().equals("first") ? 0 : dimension.size() - 1) + shift(shifted, written, dimension);
            if (position < 0 || position >= dimension.size()) {
                throw written.fault(written.quoted() + " lies outside the levels of " + dimension.quoted(), "");
            }
            return level(position, dimension, indices);
        }
        throw unknown(name, index, dimension);
    }

    private static Subscript level(int position, Dimension dimension, Indices indices) {
        boolean hidden = indices.has(dimension.levels().get(position));
        return new Subscript(
                Optional.empty(), position, hidden ? dimension.inQuotes(position) : dimension.subscript(position));
    }

    private static int shift(Matcher shifted, Phrase written, Dimension dimension) {
        int size = shifted.group(3) == null ? 0 : Integer.parseInt(shifted.group(3));
        if (size > 1 && dimension.isNumeric() && !dimension.countsInOnes()) {
            throw written.fault(
                    written.quoted() + " may count levels, or add to the level's number",
                    "the next level is " + shifted.group(1) + " + 1, whatever its number");
        }
        return "+".equals(shifted.group(2)) ? size : -size;
    }

    private static InputException unknown(Phrase name, Optional<Index> other, Dimension dimension) {
        if (other.isPresent()) {
            return name.fault(
                    name.quoted() + " runs over " + other.get().dimension().quoted() + ", and this subscript is of "
                            + dimension.quoted(),
                    "are the subscripts in the order of the declaration?");
        }
        if (name.text().equals(dimension.name())) {
            return name.fault(
                    name.quoted() + " is not on the left of this line, so it stands for no level",
                    "name one level, or add them up with sum(... for " + name.text() + " in " + name.text() + ")");
        }
        return name.fault(
                name.quoted() + " is neither a level of " + dimension.quoted() + " nor an index here",
                Spelling.hint(name.text(), dimension.levels()));
    }
}
