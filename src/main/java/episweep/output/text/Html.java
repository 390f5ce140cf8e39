package episweep.output.text;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup. Text becomes markup only through {@link #text}, so a user's names and labels stay text. */
public record Html(String source) {
    public static Html text(String text) {
        return new Html(text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;"));
    }

    /** The tag, which may have attributes, must be the program's own and never a user's. */
    public static Html element(String tag, Html... children) {
        return new Html("<" + tag + ">" + join(Stream.of(children)).source + "</" + tag.split(" ", -1)[0] + ">");
    }

    public static Html element(String tag, String text) {
        return element(tag, text(text));
    }

    public static Html join(Stream<Html> parts) {
        return new Html(parts.map(Html::source).collect(Collectors.joining()));
    }

    /** The rows of a table, under a row of headings. */
    public static Html rows(List<String> headings, Stream<List<String>> rows) {
        return join(Stream.concat(Stream.of(row("th", headings)), rows.map(row -> row("td", row))));
    }

    private static Html row(String cellTag, List<String> texts) {
        return element("tr", join(texts.stream().map(text -> element(cellTag, text))));
    }
}
