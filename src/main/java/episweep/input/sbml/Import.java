package episweep.input.sbml;

import episweep.input.model.Model;
import episweep.input.model.ModelWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** The model file that {@code import} prints: the tidied model, with comments for what only the SBML file knows. */
final class Import {
    private Import() {}

    static String yaml(Translation translation, Model model, boolean proposed) {
        Tidying tidy = new Tidying(translation, model);
        Map<String, List<String>> comments = Map.of(
                "define:", tidy.definitionTitles(),
                "flows:", tidy.flowTitles(),
                "events:", model.events().stream().map(Import::purpose).toList());
        List<String> lines = new ArrayList<>(preface(translation, model));
        Iterator<String> ofItems = List.<String>of().iterator();
        for (String line : ModelWriter.yaml(tidy.model()).split("\n", -1)) {
            String comment = "";
            if (line.startsWith(" ")) {
                comment = ofItems.hasNext() ? ofItems.next() : "";
            } else if (line.startsWith("infected:") && proposed) {
                comment = SbmlModel.PROPOSAL;
            } else {
                ofItems = comments.getOrDefault(line, List.of()).iterator();
            }
            lines.add(comment.isEmpty() ? line : line + "   # " + comment);
        }
        return String.join("\n", lines);
    }

    private static List<String> preface(Translation translation, Model model) {
        List<String> lines = new ArrayList<>();
        Symbols symbols = translation.symbols;
        if (symbols.quantities.all().stream()
                .anyMatch(quantity -> !symbols.scale(quantity).is(1))) {
            lines.add("# A species' name is its amount. Its concentration is that divided by its compartment's size.");
        }
        if (!translation.leftOut.isEmpty()) {
            lines.add("# Left out, because they have no value and nothing uses them: "
                    + String.join(", ", translation.leftOut));
        }
        if (model.infection().infected().isEmpty()) {
            lines.add("# No transmission was found, so there is no proposal for \"infected\". Add the list to get R0.");
        }
        return lines;
    }

    /** An SBML event is always a {@code when}, so one at a time is the translation's own. */
    private static String purpose(Model.Event event) {
        return event.trigger() instanceof Model.At ? "these keep their first values when their sources change" : "";
    }
}
