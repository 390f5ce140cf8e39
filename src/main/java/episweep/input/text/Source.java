package episweep.input.text;

/** The text of a user's file, whose lines end in {@code \n}. */
public record Source(String file, String text) {
    /** The place of a character. It counts lines, so ask only when there is something to report. */
    public Location at(int offset) {
        int at = Math.min(offset, text.length());
        int start = text.lastIndexOf('\n', at - 1) + 1;
        int end = text.indexOf('\n', at);
        int line = 1 + (int) text.chars().limit(start).filter(c -> c == '\n').count();
        return new Location(
                file, line, text.codePointCount(start, at) + 1, text.substring(start, end < 0 ? text.length() : end));
    }

    /** The offset of a line and a column, both counted from 1. */
    public int offset(int line, int column) {
        int start = 0;
        for (int passed = 1; passed < line; passed++) {
            start = text.indexOf('\n', start) + 1;
        }
        return start + Math.max(0, column - 1);
    }

    /** A value that was read from {@code offset} on, and may since have lost its quotes and line breaks. */
    public Phrase phrase(String value, int offset) {
        return new Phrase(value, index -> at(align(value, index, offset)));
    }

    /** The offset in the file of a value's character, found by matching its characters in turn. */
    private int align(String value, int index, int offset) {
        int at = offset;
        for (int i = 0; i <= index && i < value.length(); i++) {
            if (!Character.isWhitespace(value.charAt(i))) {
                int found = text.indexOf(value.charAt(i), at);
                if (found < 0) {
                    return offset;
                }
                at = i == index ? found : found + 1;
            }
        }
        return at;
    }
}
