package episweep.output.store.h2;

import episweep.sweep.table.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What columns are called in SQL. */
public final class SqlNames {
    /** H2 allows 256 characters; the rest is room for a suffix. */
    private static final int LONGEST = 240;

    private SqlNames() {}

    /**
     * Names are upper case, so that any client finds them unquoted. Those that differ only in case, such as
     * {@code final_S} and {@code final_s}, stay as they are and need quotes.
     */
    public static List<String> of(List<Column> columns) {
        Map<String, Integer> uses = new HashMap<>();
        columns.forEach(column -> uses.merge(upper(column.name()), 1, Integer::sum));
        Set<String> taken = new HashSet<>(Set.of("", "_ROWID_"));
        List<String> names = new ArrayList<>();
        for (Column column : columns) {
            String whole = uses.getOrDefault(upper(column.name()), 0) == 1 ? upper(column.name()) : column.name();
            String stem = whole.substring(0, Math.min(whole.length(), LONGEST));
            String name = stem;
            for (int n = 2; !taken.add(name); n++) {
                name = stem + "_" + n;
            }
            names.add(name);
        }
        return names;
    }

    public static String upper(String name) {
        return name.toUpperCase(Locale.ROOT);
    }

    public static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }
}
