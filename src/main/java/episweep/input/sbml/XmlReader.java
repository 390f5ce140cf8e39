package episweep.input.sbml;

import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.LocatorImpl;

/** Reads an XML file of bounded size and depth into elements. It opens nothing but that file. */
final class XmlReader extends DefaultHandler {
    /** Programs write a whole file on one line, and a message shows only this much on either side of the place. */
    private static final int EXCERPT = 80;

    private static final Pattern ENCODING = Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)[\"']");

    private final String file;
    private final List<String> lines;
    private final Deque<Element> open = new ArrayDeque<>();
    private Locator locator = new LocatorImpl();
    private int elements;

    private XmlReader(String file, String text) {
        this.file = file;
        lines = text.lines().toList();
        open.push(new Element("", "", Map.of(), () -> Location.of(file)));
    }

    static Element read(Path path) {
        String file = path.toString();
        return parse(file, decode(file, TextFile.bytes(path, Limit.SBML_BYTES, Location.of(file))));
    }

    static Element parse(String file, String text) {
        if (text.isBlank()) {
            throw new InputException(Location.of(file), "the file is empty", "");
        }
        XmlReader reader = new XmlReader(file, text);
        // XML allows nothing before its declaration, but a pasted file often starts with an empty line.
        String declared = text.replaceFirst("^(\\s+)(<\\?xml[^>\\n]*>)", "$2$1");
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            SAXParser parser = factory.newSAXParser();
            parser.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
            // Later JDKs stop at a depth of 100 by default; the limit here is the same on all of them.
            parser.setProperty("jdk.xml.maxElementDepth", "0");
            parser.parse(new InputSource(new StringReader(declared)), reader);
        } catch (SAXParseException e) {
            Location where = reader.place(e.getLineNumber(), e.getColumnNumber() - 1);
            String cause = String.valueOf(e.getMessage());
            throw cause.contains("DOCTYPE")
                    ? new InputException(where, "a DOCTYPE is not allowed", "SBML needs none: remove it")
                    : new InputException(where, "this is not well-formed XML", cause);
        } catch (SAXException | IOException e) {
            throw new InputException(Location.of(file), "this is not well-formed XML", String.valueOf(e.getMessage()));
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("the JDK's XML reader cannot be made safe", e);
        }
        return Objects.requireNonNull(reader.open.peek()).children().get(0);
    }

    /**
     * Only a code page is taken from the declaration. The bytes show which Unicode form a file has, and an editor that
     * changes the form leaves the declaration as it was.
     */
    private static String decode(String file, byte[] bytes) {
        Matcher declaration =
                ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1));
        if (!declaration.lookingAt() || declaration.group(1).matches("(?i)utf.*")) {
            return TextFile.decode(file, bytes).text();
        }
        String encoding = declaration.group(1);
        try {
            return Charset.forName(encoding)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException | IllegalArgumentException e) {
            throw new InputException(Location.of(file), "the file cannot be read as " + encoding, "save it as UTF-8");
        }
    }

    @Override
    public void setDocumentLocator(Locator given) {
        locator = given;
    }

    @Override
    public void startElement(String namespace, String name, String written, Attributes given) {
        Map<String, String> attributes = given.getLength() == 0 ? Map.of() : new LinkedHashMap<>();
        for (int i = 0; i < given.getLength(); i++) {
            attributes.put((given.getURI(i) + " " + given.getLocalName(i)).strip(), given.getValue(i));
        }
        int line = locator.getLineNumber();
        int column = locator.getColumnNumber();
        Element element = new Element(namespace, name, attributes, () -> startOfTag(line, column));
        Limit.SBML_NESTING.check(open.size(), element::where);
        Limit.SBML_ELEMENTS.check(++elements, element::where);
        open.element().add(element);
        open.push(element);
    }

    @Override
    public void endElement(String namespace, String name, String written) {
        open.pop();
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        open.element().add(characters, start, length);
    }

    /** The parser tells where a tag ends, which may be some lines after its start. */
    private Location startOfTag(int endLine, int endColumn) {
        for (int line = Math.min(endLine, lines.size()); line >= 1; line--) {
            int index = lines.get(line - 1).lastIndexOf('<', line == endLine ? endColumn - 3 : Integer.MAX_VALUE);
            if (index >= 0) {
                return place(line, index);
            }
        }
        return Location.of(file);
    }

    private Location place(int line, int index) {
        if (line < 1 || line > lines.size()) {
            return Location.of(file);
        }
        String text = lines.get(line - 1).replace('\t', ' ');
        int at = Math.max(0, Math.min(index, text.length()));
        int from = at > EXCERPT ? at - EXCERPT / 4 : 0;
        String shown = text.substring(from, Math.min(text.length(), at + EXCERPT));
        return new Location(file, line, text.codePointCount(from, at) + 1, shown);
    }
}
