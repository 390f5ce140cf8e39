package episweep.input.sbml;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** An XML element that knows where it was written. */
final class Element {
    private final String namespace;
    private final String name;

    /** By local name, or by "namespace name" for those that have a namespace. */
    private final Map<String, String> attributes;

    private final Supplier<Location> where;
    private final List<Element> children = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private int textBeforeChildren;

    Element(String namespace, String name, Map<String, String> attributes, Supplier<Location> where) {
        this.namespace = namespace;
        this.name = name;
        this.attributes = attributes;
        this.where = where;
    }

    void add(Element child) {
        if (children.isEmpty()) {
            textBeforeChildren = text.length();
        }
        children.add(child);
    }

    void add(char[] characters, int start, int length) {
        text.append(characters, start, length);
    }

    String namespace() {
        return namespace;
    }

    String name() {
        return name;
    }

    boolean is(String elementName) {
        return name.equals(elementName);
    }

    Map<String, String> attributes() {
        return attributes;
    }

    String text() {
        return text.toString().strip();
    }

    /** The text on either side of the first child, as in {@code 1 <sep/> 3}. */
    List<String> halves() {
        return List.of(
                text.substring(0, textBeforeChildren).strip(),
                text.substring(textBeforeChildren).strip());
    }

    List<Element> children() {
        return children;
    }

    List<Element> children(String childName) {
        return children.stream().filter(child -> child.is(childName)).toList();
    }

    Optional<Element> child(String childName) {
        return children.stream().filter(child -> child.is(childName)).findFirst();
    }

    /** The members of a {@code listOf…} child, without its notes and annotation. */
    List<Element> list(String listName) {
        return children(listName).stream()
                .flatMap(list -> list.children.stream())
                .filter(member -> !member.isRemark())
                .toList();
    }

    boolean isRemark() {
        return is("notes") || is("annotation");
    }

    /** Every element below this one, in the file's order. */
    List<Element> descendants() {
        List<Element> found = new ArrayList<>();
        collect(found);
        return found;
    }

    private void collect(List<Element> found) {
        for (Element child : children) {
            found.add(child);
            child.collect(found);
        }
    }

    /** What is inside the {@code math} child. Level 3 Version 2 lets it be absent. */
    Optional<Element> math() {
        Optional<Element> math = child("math");
        if (math.isPresent() && math.get().children.size() > 1) {
            throw math.get().fault("<math> holds more than one formula", "");
        }
        return math.flatMap(element -> element.children.stream().findFirst());
    }

    Optional<String> attribute(String key) {
        return Optional.ofNullable(attributes.get(key)).map(String::strip);
    }

    String required(String key) {
        return attribute(key).orElseThrow(() -> fault("<" + name + "> has no \"" + key + "\"", "add the attribute"));
    }

    boolean flag(String key, boolean otherwise) {
        return attribute(key)
                .map(value -> switch (value) {
                    case "true", "1" -> true;
                    case "false", "0" -> false;
                    default -> throw fault("\"" + key + "\" is \"" + value + "\"", "write true or false");
                })
                .orElse(otherwise);
    }

    Location where() {
        return where.get();
    }

    InputException fault(String cause, String hint) {
        return new InputException(where(), cause, hint);
    }
}
