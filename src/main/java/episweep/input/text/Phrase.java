package episweep.input.text;

import java.util.function.IntFunction;

/**
 * A piece of a user's text.
 *
 * @param places where the character at an index came from
 */
public record Phrase(String text, IntFunction<Location> places) {
    /** Text that starts at a place. If that has no line, as an option has none, the text serves as its own line. */
    public static Phrase of(String text, Location start) {
        Location first = start.line() == 0 ? new Location(start.file(), 1, 1, text.replace('\n', ' ')) : start;
        return new Phrase(text, index -> {
            int column = first.column() + text.codePointCount(0, Math.min(index, text.length()));
            return new Location(first.file(), first.line(), column, first.lineText());
        });
    }

    public Location where() {
        return at(0);
    }

    public Location at(int index) {
        return places.apply(index);
    }

    /** A part of it, without the spaces at either end. */
    public Phrase part(int from, int to) {
        String part = text.substring(from, to);
        int start = to - part.stripLeading().length();
        return new Phrase(part.strip(), index -> at(start + index));
    }

    /** The text in quotes, for a sentence. */
    public String quoted() {
        return Spelling.quoted(text);
    }

    public InputException fault(String cause, String hint) {
        return new InputException(where(), cause, hint);
    }
}
