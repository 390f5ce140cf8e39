package episweep.input.text;

/** A fault in what the user wrote. The message is complete, and is shown without a stack trace. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int SHOWN_EACH_SIDE = 100;
    private static final int LONGEST_SENTENCE = 1000;

    public InputException(Location where, String cause, String hint) {
        super(render(where, sentence(cause), sentence(hint)));
    }

    private static String render(Location where, String cause, String hint) {
        String file = printable(where.file());
        if (where.line() == 0) {
            return file + ": " + cause + (hint.isEmpty() ? "" : "\n  " + hint);
        }
        int[] line = where.lineText().codePoints().toArray();
        int at = Math.max(0, Math.min(line.length, where.column() - 1));
        int from = Math.max(0, at - SHOWN_EACH_SIDE);
        int to = Math.min(line.length, at + SHOWN_EACH_SIDE);
        String shown = (from > 0 ? "..." : "") + new String(line, from, to - from) + (to < line.length ? "..." : "");
        String caret = " ".repeat(at - from + (from > 0 ? 3 : 0)) + "^ " + hint;
        return file + ":" + where.line() + ":" + where.column() + ": " + cause + "\n  " + printable(shown) + "\n  "
                + caret.stripTrailing();
    }

    private static String sentence(String text) {
        return printable(text.length() > LONGEST_SENTENCE ? text.substring(0, LONGEST_SENTENCE) + "..." : text);
    }

    /** A file's control characters must not reach the terminal, which would obey them. */
    private static String printable(String text) {
        return text.replace('\t', ' ').replaceAll("[\\p{Cc}&&[^\\n]]", "?");
    }
}
