package episweep.input.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the name that a user meant. */
public final class Spelling {
    private static final int MOST_LISTED = 20;
    private static final int LONGEST_QUOTED = 60;

    private Spelling() {}

    public static String quoted(String text) {
        String line = text.replace('\n', ' ');
        return "\"" + (line.length() > LONGEST_QUOTED ? line.substring(0, LONGEST_QUOTED) + "..." : line) + "\"";
    }

    public static String oneLine(String text) {
        return text.replaceAll("[\\s\\p{Cc}\\p{Zl}\\p{Zp}]+", " ").strip();
    }

    /** One form for what looks the same: the micro sign and mu, or a subscript and its digit. */
    public static String plain(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC);
    }

    /** A hint: the nearest known name, or else what there is to choose from. */
    public static String hint(String name, Collection<String> known) {
        return nearest(name, known).map(Spelling::didYouMean).orElseGet(() -> choices(known));
    }

    public static String didYouMean(String text) {
        return "did you mean \"" + text + "\"?";
    }

    public static String choices(Collection<String> known) {
        if (known.isEmpty()) {
            return "there are none";
        }
        String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
        return "choose from: " + listed + (known.size() > MOST_LISTED ? ", ..." : "");
    }

    /** The known name that is fewest typing slips away, if up to one slip in three letters explains it. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        int allowed = Math.min(3, (name.length() + 2) / 3);
        return known.stream()
                .filter(other -> slips(name, other, allowed) <= allowed)
                .filter(other -> name.length() + other.length() > 2 || slips(name, other, 0) == 0)
                .min(Comparator.comparingInt(other -> slips(name, other, allowed)));
    }

    /**
     * How many letters must be added, dropped, changed or swapped (Damerau, 1964); any count above {@code most} may
     * stand for a larger one. Case does not count, and a Greek letter is its name.
     */
    public static int slips(String first, String second, int most) {
        String a = folded(first);
        String b = folded(second);
        return slips(a, 0, b, 0, most);
    }

    private static int slips(String a, int fromA, String b, int fromB, int most) {
        int i = fromA;
        int j = fromB;
        while (i < a.length() && j < b.length() && a.charAt(i) == b.charAt(j)) {
            i++;
            j++;
        }
        if (i == a.length() || j == b.length()) {
            return a.length() - i + b.length() - j;
        }
        if (most == 0) {
            return 1;
        }
        int least = Math.min(slips(a, i + 1, b, j, most - 1), slips(a, i, b, j + 1, most - 1));
        least = Math.min(least, slips(a, i + 1, b, j + 1, most - 1));
        if (i + 1 < a.length()
                && j + 1 < b.length()
                && a.charAt(i) == b.charAt(j + 1)
                && a.charAt(i + 1) == b.charAt(j)) {
            least = Math.min(least, slips(a, i + 2, b, j + 2, most - 1));
        }
        return 1 + least;
    }

    private static String folded(String name) {
        return plain(name)
                .toLowerCase(Locale.ROOT)
                .codePoints()
                .mapToObj(Greek::name)
                .collect(Collectors.joining());
    }
}
