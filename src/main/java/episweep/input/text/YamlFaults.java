package episweep.input.text;

import java.util.Objects;
import java.util.Optional;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/** Puts SnakeYAML's complaints, which speak of tokens, in terms of what the user typed. */
final class YamlFaults {
    private YamlFaults() {}

    static InputException explain(Source source, MarkedYamlEngineException e) {
        String problem = Objects.requireNonNullElse(e.getProblem(), "");
        String context = Objects.requireNonNullElse(e.getContext(), "");
        Location found = place(source, e.getProblemMark());
        Location opened = place(source, e.getContextMark().or(e::getProblemMark));
        if (context.contains("flow mapping") || context.contains("flow sequence")) {
            String brackets = context.contains("mapping") ? "{}" : "[]";
            return new InputException(
                    problem.contains("stream end") || found.line() != opened.line() ? opened : found,
                    "a comma or the closing " + brackets.charAt(1) + " is missing in this " + brackets.charAt(0) + "..."
                            + brackets.charAt(1),
                    "a value that holds a colon or a bracket needs quotes here");
        }
        if (problem.contains("escape")) {
            return new InputException(
                    found, "a backslash in double quotes starts an escape", "use single quotes, or / in a path");
        }
        if (context.contains("quoted scalar")) {
            return new InputException(opened, "this quote is never closed", "");
        }
        if (context.contains("simple key")) {
            return new InputException(
                    opened,
                    "this line is not of the form \"name: value\"",
                    "is the colon, or the space after it, missing?");
        }
        if (problem.contains("mapping values are not allowed")) {
            return new InputException(
                    found,
                    "a colon cannot stand here",
                    "check the indentation and the line above, or put a value that holds a colon in quotes");
        }
        if (context.contains("alias") || problem.contains("cannot start any token")) {
            return new InputException(
                    context.contains("alias") ? opened : found,
                    "a value cannot start with this character",
                    "put the value in quotes");
        }
        if (context.contains("block mapping") || context.contains("block collection")) {
            return new InputException(
                    found,
                    "this does not fit the block that starts on line " + opened.line(),
                    "the entries of one block need the same indentation, and nothing may follow a closing quote or bracket");
        }
        return new InputException(found, "this is not valid YAML: " + problem, "");
    }

    private static Location place(Source source, Optional<Mark> mark) {
        String text = source.text();
        int last = text.stripTrailing().length();
        return mark.map(at -> Math.min(at.getIndex(), text.codePointCount(0, last)))
                .map(index -> source.at(text.offsetByCodePoints(0, index)))
                .orElse(Location.of(source.file()));
    }
}
