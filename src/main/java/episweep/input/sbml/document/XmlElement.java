package episweep.input.sbml.document;

import episweep.input.expression.Expr;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** An element of an SBML file, which knows where it was written. */
public final class XmlElement {
    final String namespace;
    private final String name;

    /** By local name, or by "namespace name" for those that have a namespace. */
    final Map<String, String> attributes;

    final List<XmlElement> children = new ArrayList<>();
    private final Supplier<Location> where;
    private final StringBuilder text = new StringBuilder();
    private int textBeforeChildren;

    XmlElement(String namespace, String name, Map<String, String> attributes, Supplier<Location> where) {
        this.namespace = namespace;
        this.name = name;
        this.attributes = attributes;
        this.where = where;
    }

    void add(XmlElement child) {
        if (children.isEmpty()) {
            textBeforeChildren = text.length();
        }
        children.add(child);
    }

    void add(char[] characters, int start, int length) {
        text.append(characters, start, length);
    }

    public String name() {
        return name;
    }

    public boolean is(String elementName) {
        return name.equals(elementName);
    }

    public String text() {
        return text.toString().strip();
    }

    /** The text on either side of the first child, as in {@code 1 <sep/> 3}. */
    List<String> textAroundChild() {
        return List.of(
                text.substring(0, textBeforeChildren).strip(),
                text.substring(textBeforeChildren).strip());
    }

    Stream<XmlElement> children(String childName) {
        return children.stream().filter(child -> child.is(childName));
    }

    public Optional<XmlElement> child(String childName) {
        return children(childName).findFirst();
    }

    /** The members of a {@code listOf…} child, without its notes and annotation. */
    public List<XmlElement> list(String listName) {
        return children(listName)
                .flatMap(list -> list.children.stream())
                .filter(member -> !member.isRemark())
                .toList();
    }

    boolean isRemark() {
        return is("notes") || is("annotation");
    }

    /** Every element below this one, in the file's order. */
    Stream<XmlElement> descendants() {
        return children.stream().flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
    }

    /** What is inside the {@code math} child. Level 3 Version 2 lets it be absent. */
    public Optional<XmlElement> math() {
        Optional<XmlElement> math = child("math");
        if (math.isPresent() && math.get().children.size() > 1) {
            throw math.get().fault("<math> holds more than one formula", "");
        }
        return math.flatMap(element -> element.children.stream().findFirst());
    }

    public boolean hasMath() {
        return math().isPresent();
    }

    public boolean isLevel3() {
        return namespace.contains("level3");
    }

    /** An attribute that holds a number. */
    public Optional<Expr> number(String key) {
        return attribute(key).map(value -> MathMlReader.number(this, value));
    }

    public Optional<String> attribute(String key) {
        return Optional.ofNullable(attributes.get(key)).map(String::strip);
    }

    public String required(String key) {
        return attribute(key).orElseThrow(() -> fault("<" + name + "> has no \"" + key + "\"", "add the attribute"));
    }

    public boolean flag(String key, boolean otherwise) {
        return attribute(key)
                .map(value -> switch (value) {
                    case "true", "1" -> true;
                    case "false", "0" -> false;
                    default -> throw fault("\"" + key + "\" is \"" + value + "\"", "write true or false");
                })
                .orElse(otherwise);
    }

    /** The element's {@code name}, if that says more than its id. */
    public String title() {
        String title = Spelling.oneLine(attribute("name").orElse(""));
        return title.replace(' ', '_').equals(attribute("id").orElse("")) ? "" : title;
    }

    public Location where() {
        return where.get();
    }

    public InputException fault(String cause, String hint) {
        return new InputException(where(), cause, hint);
    }
}
