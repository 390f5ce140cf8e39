package episweep.sbml;

import episweep.text.InputException;
import episweep.text.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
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
    static final int MOST_BYTES = 16 << 20;
    static final int MOST_DEPTH = 200;
    static final int MOST_ELEMENTS = 500_000;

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
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw new InputException(
                        Location.of(file), "the file is larger than " + (MOST_BYTES >> 20) + " MB", "");
            }
            return parse(file, decode(file, bytes));
        } catch (NoSuchFileException e) {
            throw new InputException(Location.of(file), "there is no such file", "");
        } catch (IOException e) {
            throw new InputException(Location.of(file), "the file cannot be read", String.valueOf(e.getMessage()));
        }
    }

    static Element parse(String file, String text) {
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

    /** A byte-order mark wins over the declaration, which an editor leaves as it was when it changes the encoding. */
    private static String decode(String file, byte[] bytes) {
        String start = new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1);
        Matcher declaration = ENCODING.matcher(start);
        String encoding = start.startsWith("\u00ff\u00fe") || start.startsWith("\u00fe\u00ff")
                ? "UTF-16"
                : declaration.lookingAt() ? declaration.group(1) : "UTF-8";
        try {
            String text = Charset.forName(encoding)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            return text.startsWith("\ufeff") ? text.substring(1) : text;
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
        if (open.size() > MOST_DEPTH) {
            throw element.fault("elements are nested more than " + MOST_DEPTH + " deep", "");
        }
        if (++elements > MOST_ELEMENTS) {
            throw element.fault("the file has more than " + MOST_ELEMENTS + " elements", "");
        }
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
