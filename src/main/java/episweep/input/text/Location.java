package episweep.input.text;

/**
 * A place in a user's file.
 *
 * @param line counted from 1; 0 where the message is about the file as a whole
 * @param column counted from 1, in code points
 * @param lineText the line itself, for showing in a message
 */
public record Location(String file, int line, int column, String lineText) {
    /** A whole file, or a source that has no lines, such as a command-line option. */
    public static Location of(String file) {
        return new Location(file, 0, 0, "");
    }
}
