package episweep.input.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the subscripts in a text, such as {@code [age, "[0,5)"]} after a name. A quoted level may hold any sign. */
public final class Brackets {
    private static final String INSIDE =
            "(?:\"[^\"\\n]*+\"|“[^”\\n]*+”|(?<![\\p{L}\\p{N}])'[^'\\n]*+'|[^\\[\\]\"“\\n])";

    /** From an opening bracket to the one that closes it. */
    public static final Pattern SUBSCRIPTS = Pattern.compile("\\[" + INSIDE + "*+\\]");

    /** Subscripts that follow a name at once, which a YAML list never does. */
    static final Pattern AFTER_NAME = Pattern.compile("(?<=[\\p{L}\\p{M}\\p{N}_])" + SUBSCRIPTS.pattern());

    private static final Pattern SUBSCRIPT = Pattern.compile("(?:(?!,)" + INSIDE + ")*+");

    private Brackets() {}

    /** The text with a filler in place of what stands between brackets, so that a search passes over it. */
    public static String blanked(String text) {
        return text.indexOf('[') < 0
                ? text
                : SUBSCRIPTS
                        .matcher(text)
                        .replaceAll(found -> "[" + "_".repeat(found.group().length() - 2) + "]");
    }

    /** The parts of a list that are separated by commas outside any brackets, round or square. */
    public static List<Phrase> split(Phrase list) {
        String text = blanked(list.text());
        List<Phrase> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && depth == 0) {
                parts.add(list.part(start, i));
                start = i + 1;
            }
        }
        parts.add(list.part(start, text.length()));
        return parts;
    }

    /** Each subscript of a text that matches {@link #SUBSCRIPTS}. */
    public static List<Phrase> subscripts(Phrase bracketed) {
        List<Phrase> parts = new ArrayList<>();
        Matcher part = SUBSCRIPT.matcher(bracketed.text());
        int end = bracketed.text().length() - 1;
        for (int start = 1; start <= end && part.region(start, end).lookingAt(); start = part.end() + 1) {
            parts.add(bracketed.part(start, part.end()));
        }
        return parts;
    }
}
