package episweep.input.sbml.document;

import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Source;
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
import java.util.Locale;
import java.util.Map;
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
public final class XmlReader extends DefaultHandler {
    private static final Pattern ENCODING = Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)[\"']");

    /**
     * The parser's own limits, which JDK 25 sets lower than JDK 17; "0" lifts one. The file's size and nesting have a
     * {@link Limit} already. Without a DOCTYPE the only entities are XML's five for single characters.
     */
    private static final Map<String, String> JDK_LIMITS = Map.of(
            "jdk.xml.maxElementDepth", "0",
            "jdk.xml.totalEntitySizeLimit", "0",
            "jdk.xml.maxGeneralEntitySizeLimit", "0",
            "jdk.xml.elementAttributeLimit", "10000");

    private final Source source;
    private final Deque<XmlElement> open = new ArrayDeque<>();
    private Locator locator = new LocatorImpl();
    private int elements;

    private XmlReader(Source source) {
        this.source = source;
        open.push(new XmlElement("", "", Map.of(), () -> Location.of(source.file())));
    }

    public static XmlElement read(Path path) {
        String file = path.toString();
        return parse(file, decode(file, TextFile.bytes(path, Limit.SBML_BYTES, Location.of(file))));
    }

    public static XmlElement parse(String file, String text) {
        if (text.isBlank()) {
            throw new InputException(Location.of(file), "the file is empty", "");
        }
        // XML allows nothing before its declaration, but a pasted file often starts with an empty line.
        String declared = text.replaceFirst("^(\\s+)(<\\?xml[^>\\n]*>)", "$2$1");
        XmlReader reader = new XmlReader(TextFile.tidy(file, declared));
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            SAXParser parser = factory.newSAXParser();
            parser.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
            for (Map.Entry<String, String> limit : JDK_LIMITS.entrySet()) {
                parser.setProperty(limit.getKey(), limit.getValue());
            }
            parser.parse(new InputSource(new StringReader(reader.source.text())), reader);
        } catch (SAXParseException e) {
            Location where = reader.source.at(reader.source.offset(e.getLineNumber(), e.getColumnNumber()));
            String cause = String.valueOf(e.getMessage());
            throw cause.contains("DOCTYPE")
                    ? new InputException(where, "a DOCTYPE is not allowed", "SBML needs none: remove it")
                    : new InputException(where, "this is not well-formed XML", cause);
        } catch (SAXException | IOException e) {
            throw new InputException(Location.of(file), "this is not well-formed XML", String.valueOf(e.getMessage()));
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("the JDK's XML reader cannot be made safe", e);
        }
        return reader.open.element().children.get(0);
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
        XmlElement element = new XmlElement(namespace, name, attributes, () -> startOfTag(line, column));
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
        return source.at(Math.max(0, source.text().lastIndexOf('<', source.offset(endLine, endColumn) - 2)));
    }
}
