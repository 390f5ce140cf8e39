package episweep.input.text;

import episweep.input.text.YamlNode.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds nodes from SnakeYAML's events. Its own composer would allow any depth, and keys given twice. */
public final class YamlReader {
    private static final Pattern INDENT = Pattern.compile("(?m)^[ \\t]*+");
    private static final Pattern TAB_INDENT = Pattern.compile("(?m)^ *+\\t");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}&&[^\\n\\t]]");
    private static final Pattern CURLY_QUOTED = Pattern.compile("[“„‘][^“”‘’]*[”“’]");

    /** Inside {...} and [...], YAML ends a word at these signs. In subscripts it is shown noncharacters in their place. */
    private static final String FLOW_SIGNS = "[],";

    private static final String STAND_INS = "\uFDD0\uFDD1\uFDD2";

    private final Source source;
    private final boolean subscriptsHidden;
    private final Iterator<Event> events;
    private final Map<String, YamlNode> anchors = new HashMap<>();
    private long values;
    private int codePointsPassed;
    private int charsPassed;

    private YamlReader(Source source, String parsed) {
        this.source = source;
        subscriptsHidden = !parsed.equals(source.text());
        // With the whole text in one buffer the scanner never copies its window, which is quadratic in a long word.
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(source.text().length() + 2)
                .build();
        events = new Parse(settings).parseString(parsed).iterator();
    }

    /** Reads the one document of a file. */
    public static YamlNode read(String file, String text) {
        String spaced = TextFile.tidy(file, text)
                .text()
                .replaceAll("[\\p{Zs}&&[^ ]]", " ")
                .replaceAll("[\\x{200B}\\x{200E}\\x{200F}\\x{2060}\\x{AD}]", "")
                .replaceAll("[\\x{85}\\x{2028}\\x{2029}\\f]", "\n");
        Source source = new Source(file, spaced);
        CONTROL.matcher(spaced).results().findFirst().ifPresent(found -> {
            throw new InputException(source.at(found.start()), "a control character cannot stand here", "delete it");
        });
        Matcher tab = TAB_INDENT.matcher(spaced);
        return tab.find() ? readTabbed(source, tab.end() - 1) : read(source, 0);
    }

    /** YAML forbids tabs because their width is unknown. That is harmless if every width that parses reads alike. */
    private static YamlNode readTabbed(Source source, int firstTab) {
        List<YamlNode> readings = new ArrayList<>();
        List<InputException> faults = new ArrayList<>();
        for (int width = 2; width <= 8; width *= 2) {
            try {
                readings.add(read(source, width));
            } catch (InputException e) {
                faults.add(e);
            }
        }
        if (!readings.stream().allMatch(reading -> reading.sameAs(readings.get(0)))) {
            throw new InputException(
                    source.at(firstTab),
                    "tabs and spaces are mixed, so what this line belongs to depends on a tab's width",
                    "indent with spaces only");
        }
        if (readings.isEmpty()) {
            throw faults.get(0);
        }
        return readings.get(0);
    }

    private static YamlNode read(Source tabbed, int tabWidth) {
        String indented = tabWidth == 0
                ? tabbed.text()
                : INDENT.matcher(tabbed.text())
                        .replaceAll(indent -> indent.group().replace("\t", " ".repeat(tabWidth)));
        Source source = new Source(tabbed.file(), indented.replace('\t', ' '));
        try {
            return parse(source);
        } catch (MarkedYamlEngineException e) {
            throw YamlFaults.explain(source, e);
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw new InputException(Location.of(source.file()), "this is not YAML: " + e.getMessage(), "");
        }
    }

    /** {final: R[age]} is not YAML without quotes, but can mean only one thing. So a file that fails gets a second try. */
    private static YamlNode parse(Source source) {
        try {
            return new YamlReader(source, source.text()).document();
        } catch (MarkedYamlEngineException e) {
            String hidden = withSubscriptsHidden(source.text());
            if (hidden.equals(source.text())) {
                throw e;
            }
            return new YamlReader(source, hidden).document();
        }
    }

    private static String withSubscriptsHidden(String text) {
        if (STAND_INS.chars().anyMatch(standIn -> text.indexOf(standIn) >= 0)) {
            return text;
        }
        return Brackets.AFTER_NAME
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(translated(found.group(), FLOW_SIGNS, STAND_INS)));
    }

    private static String translated(String text, String from, String to) {
        String result = text;
        for (int i = 0; i < from.length(); i++) {
            result = result.replace(from.charAt(i), to.charAt(i));
        }
        return result;
    }

    private YamlNode document() {
        List<YamlNode> documents = new ArrayList<>();
        while (events.hasNext()) {
            if (events.next().getEventId() == Event.ID.DocumentStart) {
                YamlNode document = node(events.next(), 0);
                if (!document.isEmpty()) {
                    documents.add(document);
                }
                if (documents.size() > 1) {
                    throw document.fault("a second document starts here", "remove the --- line, or split the file");
                }
            }
        }
        if (documents.isEmpty()) {
            throw new InputException(Location.of(source.file()), "the file is empty", "");
        }
        return documents.get(0);
    }

    private YamlNode node(Event event, int depth) {
        int start = offset(event.getStartMark());
        Limit.NESTING.check(depth, () -> source.at(start));
        Limit.VALUES.check((double) ++values, () -> source.at(start));
        if (event instanceof AliasEvent alias) {
            YamlNode target = anchors.get(alias.getAlias().getValue());
            if (target == null) {
                throw new InputException(
                        source.at(start),
                        "a value that starts with * must name an earlier &anchor",
                        "is the start of a formula missing?");
            }
            // A long text counts by its length, or aliases could have one formula parsed without end.
            values += target.expandedSize + (target.end - target.start) / 16;
            Limit.VALUES.check((double) values, () -> source.at(start));
            return target;
        }
        YamlNode node = event instanceof ScalarEvent scalar
                ? scalar(scalar, start)
                : collection((CollectionStartEvent) event, start, depth);
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), node));
        return node;
    }

    private YamlNode scalar(ScalarEvent event, int start) {
        refuseTag(event.getTag(), start);
        int end = offset(event.getEndMark());
        String text = subscriptsHidden ? translated(event.getValue(), STAND_INS, FLOW_SIGNS) : event.getValue();
        return event.isPlain()
                ? plain(source, start, end, text)
                : new YamlNode(source, Shape.QUOTED, start, end, text, List.of());
    }

    static YamlNode plain(Source source, int start, int end, String text) {
        if (CURLY_QUOTED.matcher(text).matches()) {
            return new YamlNode(source, Shape.QUOTED, start, end, text.substring(1, text.length() - 1), List.of());
        }
        return new YamlNode(source, text.isEmpty() ? Shape.EMPTY : Shape.PLAIN, start, end, text, List.of());
    }

    private YamlNode collection(CollectionStartEvent opening, int start, int depth) {
        refuseTag(opening.getTag(), start);
        boolean mapping = opening.getEventId() == Event.ID.MappingStart;
        List<YamlNode> children = new ArrayList<>();
        Event next = events.next();
        while (next.getEventId() != Event.ID.MappingEnd && next.getEventId() != Event.ID.SequenceEnd) {
            children.add(node(next, depth + 1));
            next = events.next();
        }
        if (opening.isFlow()) {
            children = mapping ? CommasInBrackets.inMapping(children) : CommasInBrackets.inList(children);
        }
        YamlNode node = new YamlNode(
                source, mapping ? Shape.MAPPING : Shape.LIST, start, offset(next.getEndMark()), "", children);
        if (mapping) {
            refuseRepeats(node.entries("").stream().map(YamlNode.Entry::key).toList());
        }
        return node;
    }

    private void refuseTag(Optional<String> tag, int start) {
        if (tag.isPresent()) {
            throw new InputException(
                    source.at(start), "YAML tags are not supported", "put a value that starts with ! in quotes");
        }
    }

    static void refuseRepeats(List<Phrase> names) {
        Map<String, Phrase> seen = new HashMap<>();
        for (Phrase name : names) {
            Phrase first = seen.putIfAbsent(name.text(), name);
            if (first != null) {
                throw name.fault(
                        name.quoted() + " is given twice",
                        "the first is on line " + first.where().line() + "; keep one");
            }
        }
    }

    /** A mark's index in chars. SnakeYAML counts code points; marks come nearly in order, so count on from the last. */
    private int offset(Optional<Mark> mark) {
        int index = mark.orElseThrow().getIndex();
        charsPassed = source.text().offsetByCodePoints(charsPassed, index - codePointsPassed);
        codePointsPassed = index;
        return charsPassed;
    }
}
