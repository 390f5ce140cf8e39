package episweep.input.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A value in a YAML file: a text, a list or a mapping. A text has no type, so {@code NO}, {@code .5} and {@code 010}
 * mean what their reader takes them for. Each accessor is told what the value is for, and refuses another shape.
 */
public final class YamlNode {
    enum Shape {
        EMPTY,
        PLAIN,
        QUOTED,
        LIST,
        MAPPING
    }

    /** A key and its value. */
    public record Entry(Phrase key, YamlNode value) {
        public String name() {
            return key.text();
        }
    }

    final Source source;
    final Shape shape;
    final int start;
    final int end;
    final String text;

    /** A list's items, or a mapping's keys and values by turns. */
    final List<YamlNode> children;

    /** How many nodes it would hold with its aliases written out. */
    final long expandedSize;

    YamlNode(Source source, Shape shape, int start, int end, String text, List<YamlNode> children) {
        this.source = source;
        this.shape = shape;
        this.start = start;
        this.end = end;
        this.text = text;
        this.children = children;
        expandedSize =
                1 + children.stream().mapToLong(child -> child.expandedSize).sum();
    }

    public Location where() {
        return source.at(start);
    }

    public InputException fault(String cause, String hint) {
        return new InputException(where(), cause, hint);
    }

    public boolean isText() {
        return shape == Shape.PLAIN || shape == Shape.QUOTED;
    }

    public boolean isList() {
        return shape == Shape.LIST;
    }

    public boolean isMapping() {
        return shape == Shape.MAPPING;
    }

    public boolean isEmpty() {
        return shape == Shape.EMPTY;
    }

    public Phrase phrase(String what) {
        if (isEmpty()) {
            throw fault(what + " has no value", "write one after the colon");
        }
        if (!isText()) {
            throw fault(
                    what + " must be a single value, not a " + (isList() ? "list" : "mapping"),
                    "text that holds a colon or starts with a bracket needs quotes");
        }
        return source.phrase(text, start);
    }

    /** Free text, which may be left empty. */
    public String prose(String what) {
        return isEmpty() ? "" : phrase(what).text().strip();
    }

    public boolean flag(String what) {
        Phrase word = phrase(what);
        return switch (word.text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw word.fault(what + " must be true or false, not " + word.quoted(), "");
        };
    }

    /** The items of a list. Anything else is a list of one. */
    public List<YamlNode> items() {
        if (isList()) {
            CommasInBrackets.refuseRepeatedDigits(children);
        }
        return isList() || isEmpty() ? children : List.of(this);
    }

    /** The same, where so many are expected. That count settles that [0,1,0,2] is four numbers and not two. */
    public List<YamlNode> items(int expected) {
        return isList() && children.size() == expected ? children : items();
    }

    /** A list of names, with or without its brackets. None may be there twice. */
    public List<Phrase> names(String what) {
        List<Phrase> names = new ArrayList<>();
        if (shape == Shape.PLAIN) {
            names.addAll(Brackets.split(phrase(what)));
        } else {
            items().forEach(item -> names.add(item.phrase("each of " + what)));
        }
        YamlReader.refuseRepeats(names);
        return names;
    }

    public List<Entry> entries(String what) {
        if (!isMapping() && !isEmpty()) {
            throw fault(what + " must be a mapping, of lines such as \"name: value\"", mappingHint());
        }
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; i < children.size(); i += 2) {
            entries.add(new Entry(children.get(i).phrase("a key"), children.get(i + 1)));
        }
        return entries;
    }

    private String mappingHint() {
        if (isList()) {
            return "this is a list: leave out the dashes, or write {name: value, ...}";
        }
        if (text.contains(":")) {
            return "put a space after the colon";
        }
        return text.contains("=") ? "write a colon in place of the =" : "";
    }

    /** A mapping that may have only these keys. */
    public Fields fields(String what, List<String> keys) {
        List<Entry> entries = entries(what);
        for (Entry entry : entries) {
            if (!keys.contains(entry.name())) {
                throw entry.key()
                        .fault(
                                "unknown key " + entry.key().quoted() + " in " + what,
                                Spelling.hint(entry.name(), keys));
            }
        }
        return new Fields(this, what, entries);
    }

    /** The same shape and texts, wherever they stand. */
    boolean sameAs(YamlNode other) {
        boolean same = shape == other.shape && text.equals(other.text) && children.size() == other.children.size();
        for (int i = 0; same && i < children.size(); i++) {
            same = children.get(i).sameAs(other.children.get(i));
        }
        return same;
    }

    /** A mapping whose keys are all known, and what a message calls it. */
    public record Fields(YamlNode mapping, String what, List<Entry> entries) {
        public Optional<YamlNode> get(String key) {
            return entries.stream()
                    .filter(entry -> entry.name().equals(key))
                    .map(Entry::value)
                    .findFirst();
        }

        public YamlNode required(String key, String example) {
            return get(key).orElseThrow(
                            () -> mapping.fault(what + " needs \"" + key + "\"", "add " + key + ": " + example));
        }

        /** The entries of the mapping under a key; none if the key is left out. */
        public List<Entry> entries(String key) {
            return get(key).map(node -> node.entries("\"" + key + "\"")).orElse(List.of());
        }

        public List<YamlNode> items(String key) {
            return get(key).map(YamlNode::items).orElse(List.of());
        }

        public List<Phrase> names(String key) {
            return get(key).map(node -> node.names("\"" + key + "\"")).orElse(List.of());
        }

        public String prose(String key) {
            return get(key).map(node -> node.prose("\"" + key + "\"")).orElse("");
        }

        public boolean flag(String key, boolean otherwise) {
            return get(key).map(node -> node.flag("\"" + key + "\"")).orElse(otherwise);
        }
    }
}
