package episweep.text;

/** A fault in what the user wrote. The message is complete, and is shown without a stack trace. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(Location where, String cause, String hint) {
        super(render(where, cause, hint));
    }

    private static String render(Location where, String cause, String hint) {
        if (where.line() == 0) {
            return where.file() + ": " + cause + (hint.isEmpty() ? "" : "\n  " + hint);
        }
        String caret = " ".repeat(Math.max(0, where.column() - 1)) + "^ " + hint;
        return where.file() + ":" + where.line() + ":" + where.column() + ": " + cause + "\n  " + where.lineText()
                + "\n  " + caret.stripTrailing();
    }
}
