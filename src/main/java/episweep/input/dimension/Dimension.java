package episweep.input.dimension;

import episweep.input.text.Limit;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A way to divide a population, such as by age, and its levels in their order. */
public final class Dimension {
    private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,15}(?:\\.[0-9]{1,30})?(?:[eE][-+]?[0-9]{1,2})?");
    private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}_0-9]*+");

    private final String name;
    private final List<String> levels;
    private final boolean numeric;
    private final Map<String, Integer> positions = new HashMap<>();

    /** Refuses a level that is empty or given twice. There is at least one. */
    public Dimension(String name, List<Phrase> labels) {
        this.name = name;
        numeric = labels.stream().allMatch(label -> isNumber(label.text()));
        List<String> texts = new ArrayList<>();
        for (Phrase label : labels) {
            Limit.LEVELS.check(texts.size() + 1, label::where);
            Limit.NAME_LENGTH.check(label.text().length(), label::where);
            String text = Spelling.oneLine(label.text());
            if (text.isEmpty()) {
                throw label.fault("a level of " + Spelling.quoted(name) + " has no label", "");
            }
            if (positions.putIfAbsent(key(text), texts.size()) != null) {
                throw label.fault("the level " + label.quoted() + " is given twice", "keep one");
            }
            // 5.0 is the level 5, but a code such as 01001 keeps its zeros.
            texts.add(numeric && !text.matches("[0-9]+") ? key(text) : text);
        }
        levels = List.copyOf(texts);
    }

    public static boolean isNumber(String label) {
        return NUMBER.matcher(label).matches();
    }

    /** One form for the labels that are the same level, as 5 and 5.0 are. */
    public static String key(String label) {
        return isNumber(label) ? Numbers.typed(Double.parseDouble(label) + 0.0) : label;
    }

    public String name() {
        return name;
    }

    public List<String> levels() {
        return levels;
    }

    public int size() {
        return levels.size();
    }

    /** Whether every level is a number, so that an index of it is one too. */
    public boolean isNumeric() {
        return numeric;
    }

    /** The number that a level of a numeric dimension is. */
    public double number(int level) {
        return Double.parseDouble(levels.get(level));
    }

    /** Whether "two levels on" and "2 more" are the same level. */
    boolean countsInOnes() {
        return numeric && IntStream.range(1, size()).allMatch(level -> number(level) == number(level - 1) + 1);
    }

    /** The position of a level, from 0. */
    public OptionalInt find(String label) {
        Integer position = positions.get(key(label));
        return position == null ? OptionalInt.empty() : OptionalInt.of(position);
    }

    /** The position of a level, which must be one. */
    public int level(Phrase label) {
        return find(label.text())
                .orElseThrow(() ->
                        label.fault(quoted() + " has no level " + label.quoted(), Spelling.hint(label.text(), levels)));
    }

    /** A level as a subscript: child, 3 or "75+". */
    public String subscript(int level) {
        String label = levels.get(level);
        return isNumber(label) || (WORD.matcher(label).matches() && !label.equals(name)) ? label : inQuotes(level);
    }

    /** A level in quotes, in which a quote is written twice. */
    public String inQuotes(int level) {
        return "\"" + levels.get(level).replace("\"", "\"\"") + "\"";
    }

    /** Its name in quotes, for a sentence. */
    public String quoted() {
        return Spelling.quoted(name);
    }
}
