package episweep.output.report;

import java.util.List;
import java.util.stream.Collectors;

/** Markup. Text becomes markup only through {@link #text}, so a user's names and labels stay text. */
record Html(String source) {
    static final Html NONE = new Html("");

    static Html text(String text) {
        return new Html(text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;"));
    }

    /** The tag, which may have attributes, is the program's own. */
    static Html element(String tag, Html... children) {
        int space = tag.indexOf(' ');
        return new Html("<" + tag + ">" + join(List.of(children)).source + "</"
                + (space < 0 ? tag : tag.substring(0, space)) + ">");
    }

    static Html element(String tag, String text) {
        return element(tag, text(text));
    }

    static Html join(List<Html> parts) {
        return new Html(parts.stream().map(Html::source).collect(Collectors.joining()));
    }

    static Html row(String cellTag, String... texts) {
        return element(
                "tr",
                join(List.of(texts).stream().map(text -> element(cellTag, text)).toList()));
    }
}
