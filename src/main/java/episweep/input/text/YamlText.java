package episweep.input.text;

import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes values so that {@link YamlReader} gives them back unchanged, with quotes only where they are needed. */
public final class YamlText {
    private static final Pattern BARE =
            Pattern.compile("(?:[\\p{L}\\p{N}_(.]|-[\\p{L}\\p{N}_(])[\\p{L}\\p{N}\\p{M}_ ()+*/^<>=!.,;'%-]*+");

    private YamlText() {}

    /** A value that has the rest of its line to itself. */
    public static String value(String text) {
        boolean bare = BARE.matcher(text).matches() && !text.endsWith(" ") && !needsEscapes(text);
        return bare ? text : quoted(text);
    }

    /** A name or a formula, as a key or as a value that has the rest of its line to itself. Subscripts need no quotes. */
    public static String subscripted(String text) {
        String blanked = Brackets.blanked(text).replace('[', '(').replace(']', ')');
        boolean bare = value(blanked).equals(blanked) && !text.contains(": ") && !text.contains(" #");
        return bare && !needsEscapes(text) ? text : quoted(text);
    }

    /** A name as the key of a line. Without subscripts, any name can stand as it is. */
    public static String key(String name) {
        return name.contains(": ") || name.contains(" #") || needsEscapes(name) ? quoted(name) : name;
    }

    /** A name as a key inside {...}. */
    public static String innerKey(String name) {
        return name.contains("[") ? quoted(name) : name;
    }

    /** A value inside {...} or [...]. */
    public static String item(String text) {
        return text.contains(",") || unclosedParentheses(text) != 0 ? quoted(text) : value(text);
    }

    public static String list(Collection<String> texts) {
        return texts.stream().map(YamlText::item).collect(Collectors.joining(", ", "[", "]"));
    }

    /** Lines that each end in {@code \n}, as the value of a key that is indented by less than {@code indent}. */
    public static String block(String lines, String indent) {
        if (needsEscapes(lines.replace("\n", "")) || lines.startsWith(" ")) {
            return quoted(lines) + "\n";
        }
        return "|\n" + indent + lines.substring(0, lines.length() - 1).replace("\n", "\n" + indent) + "\n";
    }

    private static String quoted(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(c -> {
            if (c == '\n') {
                quoted.append("\\n");
            } else if (isHidden(c)) {
                quoted.append(String.format(Locale.ROOT, c > 0xFFFF ? "\\U%08X" : "\\u%04X", c));
            } else {
                quoted.append(c == '"' || c == '\\' ? "\\" : "").appendCodePoint(c);
            }
        });
        return quoted.append('"').toString();
    }

    static int unclosedParentheses(String text) {
        return Brackets.blanked(text)
                .chars()
                .map(c -> c == '(' ? 1 : c == ')' ? -1 : 0)
                .sum();
    }

    private static boolean needsEscapes(String text) {
        return text.codePoints().anyMatch(YamlText::isHidden);
    }

    /** Whether a character is invisible. Unicode's categories would do, but they grow from one JDK to the next. */
    private static boolean isHidden(int c) {
        return c < ' '
                || (c >= 0x7F && c <= 0xA0)
                || c == 0xAD
                || c == 0x1680
                || (c >= 0x2000 && c <= 0x200F)
                || (c >= 0x2028 && c <= 0x202F)
                || (c >= 0x205F && c <= 0x206F)
                || c == 0x3000
                || (c >= 0xD800 && c <= 0xDFFF)
                || c == 0xFEFF
                || c == 0xFFFE
                || c == 0xFFFF;
    }
}
