package episweep.input.array;

import episweep.input.dimension.Dimension;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells which level of a dimension a label in a data file stands for. */
public final class LabelMatcher {
    /** What R and pandas call rows and columns that have no names: V1, X1, ...1, [,1], 0. */
    private static final Pattern COUNTER = Pattern.compile("(?:[VX]\\.?|\\.\\.\\.|\\[,?)?([0-9]{1,4})(?:,?\\]|\\.0+)?");

    private static final Pattern MADE_A_DATE =
            Pattern.compile("[0-9]{1,2}[-. ]+\\p{L}{3}.*|\\p{L}{3}[-. ]+[0-9]+|[0-9]+([-/.])[0-9]+\\1[0-9]+");

    private static final int AMBIGUOUS = -1;

    private final Dimension dimension;
    private final Map<String, Integer> byOtherSpelling = new HashMap<>();

    public LabelMatcher(Dimension dimension) {
        this.dimension = dimension;
        for (int level = 0; level < dimension.size(); level++) {
            String label = dimension.levels().get(level);
            for (String spelling : new HashSet<>(List.of(loosely(label), loosely(asNameInR(label))))) {
                byOtherSpelling.merge(spelling, level, (one, other) -> AMBIGUOUS);
            }
        }
    }

    /** Without regard to letter case, spaces, the kind of dash, or the decimal mark of a whole number. */
    private static String loosely(String label) {
        return Dimension.key(Spelling.plain(label)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s\\p{Z}]", "")
                .replaceAll("[\\p{Pd}−]", "-")
                .replaceFirst("(?<=^[0-9]{1,15}),(?:0{1,2}|0{4,})$", ""));
    }

    /** What R's read.csv makes of a header, and write.csv then saves: 0-4 becomes X0.4. */
    private static String asNameInR(String label) {
        return (label.matches("\\p{L}.*") ? "" : "X") + label.replaceAll("[^\\p{L}\\p{N}._]", ".");
    }

    public OptionalInt find(String label) {
        OptionalInt exact = dimension.find(label);
        int level = exact.isPresent() ? exact.getAsInt() : byOtherSpelling.getOrDefault(loosely(label), AMBIGUOUS);
        return level == AMBIGUOUS ? OptionalInt.empty() : OptionalInt.of(level);
    }

    /** How many different levels these labels name. */
    long matches(List<Phrase> labels) {
        return labels.stream()
                .map(Phrase::text)
                .distinct()
                .flatMapToInt(label -> find(label).stream())
                .distinct()
                .count();
    }

    int level(Phrase label) {
        return find(label.text()).orElseThrow(() -> {
            String hint = Spelling.hint(label.text(), dimension.levels())
                    + (Spelling.nearest(label.text(), dimension.levels()).isPresent() ? " " : ". ")
                    + "If the labels are spelled otherwise but stand in the same order, add by: order";
            return label.fault(
                    label.text().isEmpty()
                            ? "a label of " + dimension.quoted() + " is missing here"
                            : label.quoted() + " is not a level of " + dimension.quoted(),
                    MADE_A_DATE.matcher(label.text()).matches()
                            ? "a spreadsheet may have turned a label such as 5-9 into a date; type it again"
                            : hint);
        });
    }

    /** The level of each label. Every level must be there once. */
    int[] levels(List<Phrase> labels) {
        Map<Integer, Phrase> seen = new LinkedHashMap<>();
        for (Phrase label : labels) {
            Phrase first = seen.putIfAbsent(level(label), label);
            if (first != null) {
                throw label.fault(
                        "the label " + label.quoted() + " is given twice",
                        "the first is on line " + first.where().line() + "; keep one");
            }
        }
        for (int level = 0; level < dimension.size(); level++) {
            if (!seen.containsKey(level)) {
                throw labels.get(labels.size() - 1)
                        .fault(
                                "the labels end here, and the level "
                                        + Spelling.quoted(dimension.levels().get(level)) + " of " + dimension.quoted()
                                        + " is missing",
                                "");
            }
        }
        return seen.keySet().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Whether labels only count up from 0 or 1, and so say nothing about the levels. */
    static boolean areCounters(List<Phrase> labels) {
        int start = 0;
        for (int k = 0; k < labels.size(); k++) {
            Matcher counter = COUNTER.matcher(labels.get(k).text());
            int number = counter.matches() ? Integer.parseInt(counter.group(1)) : -1;
            start = k == 0 && number == 1 ? 1 : start;
            if (number != start + k) {
                return false;
            }
        }
        return true;
    }
}
