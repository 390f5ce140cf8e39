package episweep.input.text;

import episweep.input.text.YamlNode.Shape;
import java.util.ArrayList;
import java.util.List;

/**
 * Inside {...} and [...], YAML ends a value at every comma: the one in {@code min(a, b)} and the one in {@code 0,5}
 * too. This joins the pieces again where only one reading is possible, and refuses the rest.
 */
final class CommasInBrackets {
    private CommasInBrackets() {}

    static List<YamlNode> inMapping(List<YamlNode> children) {
        List<YamlNode> joined = new ArrayList<>();
        for (int i = 0; i < children.size(); i += 2) {
            YamlNode key = children.get(i);
            YamlNode first = children.get(i + 1);
            if (lacksColon(children, i)) {
                throw key.fault(Spelling.quoted(key.text) + " has no value", missingColonHint(key, i));
            }
            YamlNode last = first;
            int open = unclosed(first);
            while (lacksColon(children, i + 2) && (open > 0 || splitsDigits(last, children.get(i + 2)))) {
                i += 2;
                last = children.get(i);
                open += unclosed(last);
            }
            joined.add(key);
            joined.add(join(first, last));
        }
        return joined;
    }

    static List<YamlNode> inList(List<YamlNode> children) {
        List<YamlNode> joined = new ArrayList<>();
        for (int i = 0; i < children.size(); i++) {
            YamlNode first = children.get(i);
            int open = unclosed(first);
            while (open > 0 && i + 1 < children.size() && children.get(i + 1).shape == Shape.PLAIN) {
                open += unclosed(children.get(++i));
            }
            joined.add(join(first, children.get(i)));
        }
        refuseDecimalCommas(joined, false);
        return joined;
    }

    /** [0,1,0,2] may be 0.1 and 0.2. It is refused only when its items are asked for, since their count may settle it. */
    static void refuseRepeatedDigits(List<YamlNode> items) {
        if (items.size() > 3 && items.stream().map(item -> item.text).distinct().count() < items.size()) {
            refuseDecimalCommas(items, true);
        }
    }

    /** [0,1] is two numbers as YAML has it, but [0,5, 0,7] and [0,05] were surely not meant so. */
    private static void refuseDecimalCommas(List<YamlNode> items, boolean repeats) {
        boolean spaced = false;
        for (int i = 1; i < items.size(); i++) {
            YamlNode before = items.get(i - 1);
            spaced |= before.source.text().startsWith(", ", before.end) || before.text.contains(";");
        }
        for (int i = 1; i < items.size(); i++) {
            YamlNode left = items.get(i - 1);
            YamlNode right = items.get(i);
            if (splitsDigits(left, right) && !left.text.contains(".") && !right.text.contains(".")) {
                boolean padded =
                        right.text.length() > 1 && right.text.charAt(0) == '0' && isDigit(right.text.charAt(1));
                if (spaced || padded || repeats) {
                    throw new InputException(
                            left.source.at(left.end),
                            "this comma may be a decimal comma, a thousands separator or the end of a value",
                            "write decimals with a point, and put a space after each comma between values");
                }
            }
        }
    }

    private static String missingColonHint(YamlNode key, int index) {
        if (key.text.contains(":")) {
            return "put a space after the colon";
        }
        return index == 0 || key.text.contains("=")
                ? "write name: value"
                : "a comma inside {...} ends a value; if this belongs to the one before, put all of it in quotes";
    }

    /** Whether YAML took this child of a mapping for a key although no colon follows it. */
    private static boolean lacksColon(List<YamlNode> children, int index) {
        if (index >= children.size()
                || children.get(index).shape != Shape.PLAIN
                || !children.get(index + 1).isEmpty()) {
            return false;
        }
        String text = children.get(index).source.text();
        int at = children.get(index).end;
        while (at < text.length() && text.charAt(at) == ' ') {
            at++;
        }
        return !text.startsWith(":", at);
    }

    private static boolean splitsDigits(YamlNode left, YamlNode right) {
        return left.shape == Shape.PLAIN
                && right.shape == Shape.PLAIN
                && right.start == left.end + 1
                && isDigit(left.text.charAt(left.text.length() - 1))
                && isDigit(right.text.charAt(0));
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static int unclosed(YamlNode node) {
        return node.shape == Shape.PLAIN ? YamlText.unclosedParentheses(node.text) : 0;
    }

    private static YamlNode join(YamlNode first, YamlNode last) {
        if (last.end <= first.end) {
            return first;
        }
        String text =
                first.text + first.source.text().substring(first.end, last.end).replace('\n', ' ');
        return YamlReader.plain(first.source, first.start, last.end, text);
    }
}
