package episweep.output.store.query;

import episweep.output.store.h2.SqlNames;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A user's SQL cut into tokens, which is enough to tell the simplest queries from the rest, and to rename a table.
 *
 * @param tokens they join to the text again, so spaces and comments are tokens too
 */
record SqlText(List<String> tokens) {
    private static final Pattern TOKEN = Pattern.compile(
            "(?s)'[^']*+'|\"(?:[^\"]++|\"\")*+\"|(?:--|//)[^\\n\\r]*+|/\\*.*?\\*/|\\p{javaJavaIdentifierPart}++|.");
    private static final Pattern BLANK = Pattern.compile("(?s)\\s|;|--.*|//.*|/\\*.*");

    /** H2's other ways to quote, and a comment within a comment. Text that has them is not cut as H2 would cut it. */
    private static final Pattern UNKNOWN = Pattern.compile("(?s)`|&|\\$\\$.*|/\\*.*/\\*.*");

    /** Each query or subquery starts with one of these. */
    private static final Set<String> QUERY_STARTS = Set.of("SELECT", "TABLE", "VALUES", "WITH");

    /** Once one of these follows the first table, no second one can. */
    private static final Set<String> CLAUSES =
            Set.of("WHERE", "GROUP", "HAVING", "WINDOW", "QUALIFY", "ORDER", "OFFSET", "FETCH", "LIMIT");

    /** A table with an optional schema and alias, each word followed by one space. */
    private static final Pattern ONE_TABLE =
            Pattern.compile("(?:\"?PUBLIC\"? \\. )?\"?(\\w+)\"? (?:AS )?(?:\"?\\w+\"? )?");

    static SqlText of(String sql) {
        return new SqlText(TOKEN.matcher(sql).results().map(MatchResult::group).toList());
    }

    private boolean understood() {
        return tokens.stream().noneMatch(UNKNOWN.asMatchPredicate());
    }

    /** The table's name in upper case, if this is one SELECT from one table or view, with no subquery and no join. */
    Optional<String> onlyTable() {
        List<String> words = tokens.stream()
                .filter(BLANK.asMatchPredicate().negate())
                .map(SqlNames::upper)
                .toList();
        if (!understood() || words.stream().filter(QUERY_STARTS::contains).count() != 1) {
            return Optional.empty();
        }
        if (words.size() == 2 && words.get(0).equals("TABLE")) {
            return Optional.of(words.get(1).replace("\"", ""));
        }
        Matcher table = ONE_TABLE.matcher(words.stream()
                .skip(words.indexOf("FROM") + 1L)
                .takeWhile(word -> !CLAUSES.contains(word))
                .map(word -> word + " ")
                .collect(Collectors.joining()));
        boolean plain = words.get(0).equals("SELECT") && Collections.frequency(words, "FROM") == 1 && table.matches();
        return plain ? Optional.of(table.group(1)) : Optional.empty();
    }

    /**
     * The text with a name replaced wherever it stands, so also as an alias or before a column. That keeps the meaning
     * as long as the new name is not in the text already; if it is, nothing is replaced.
     *
     * @param anyCase whether a quoted name matches in any letter case, as an unquoted one always does
     */
    SqlText renamed(String name, String newName, boolean anyCase) {
        if (!understood() || tokens.stream().anyMatch(token -> isName(token, newName, true))) {
            return this;
        }
        return new SqlText(tokens.stream()
                .map(token -> isName(token, name, anyCase) ? SqlNames.quoted(newName) : token)
                .toList());
    }

    private static boolean isName(String token, String name, boolean anyCase) {
        return SqlNames.upper(token).equals(name)
                || (anyCase ? SqlNames.upper(token) : token).equals(SqlNames.quoted(name));
    }

    @Override
    public String toString() {
        return String.join("", tokens);
    }
}
