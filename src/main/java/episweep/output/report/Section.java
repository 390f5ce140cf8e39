package episweep.output.report;

import episweep.output.text.Html;
import episweep.output.text.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A part of the page under its own heading. It is either written here as HTML, or drawn in the browser.
 *
 * @param id of its element; for a drawn section also the name of its script and of its entry in {@code draw}
 * @param data what the script draws from
 * @param findings sentences without their full stop, for the paragraph at the top of the page
 */
record Section(String id, Html html, Optional<Json> data, List<String> findings) {
    static Optional<Section> written(String id, String title, Html... body) {
        Html html = Html.element("section id=\"" + id + "\"", Html.element("h2", title), Html.join(Stream.of(body)));
        return Optional.of(new Section(id, html, Optional.empty(), List.of()));
    }

    static Optional<Section> drawn(String id, String title, Json data, List<String> findings) {
        Html html = Html.element("section id=\"" + id + "\" hidden", Html.element("h2", title));
        return Optional.of(new Section(id, html, Optional.of(data), findings));
    }
}
