package episweep.output.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import episweep.input.text.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A JSON value, which Jackson writes. */
public interface Json {
    Json NULL = JsonGenerator::writeNull;

    void write(JsonGenerator out) throws IOException;

    static Json of(String text) {
        return out -> out.writeString(text);
    }

    /** With all its digits, or null if it is not finite. */
    static Json of(double number) {
        return Double.isFinite(number) ? out -> out.writeNumber(Numbers.exact(number)) : NULL;
    }

    static Json of(long number) {
        return out -> out.writeNumber(number);
    }

    static Json of(BigDecimal number) {
        return out -> out.writeNumber(number);
    }

    static Json array(int size, IntFunction<Json> item) {
        return array(IntStream.range(0, size).boxed().toList(), item::apply);
    }

    static <T> Json array(Collection<T> items, Function<T, Json> item) {
        List<Json> values = items.stream().map(item).toList();
        return out -> {
            out.writeStartArray();
            for (Json value : values) {
                value.write(out);
            }
            out.writeEndArray();
        };
    }

    static Json base64(byte[] bytes) {
        String quoted = '"' + Base64.getEncoder().encodeToString(bytes) + '"';
        return out -> out.writeRawValue(quoted);
    }

    /** The upper half of each double in base 64, which keeps six digits. A float would turn 1e-111 into 0. */
    static Json packed(int size, IntToDoubleFunction value) {
        ByteBuffer halves = ByteBuffer.allocate(size * Integer.BYTES);
        for (int i = 0; i < size; i++) {
            halves.putInt((int) ((Double.doubleToLongBits(value.applyAsDouble(i)) + (1L << 31)) >>> 32));
        }
        return base64(halves.array());
    }

    static Members object() {
        return new Members();
    }

    /** Without spaces, and with no "&lt;", so that it is safe inside a script element. */
    default String compact() {
        return text(false).replace("<", "\\u003c");
    }

    /** How many bytes the compact form takes. */
    default int size() {
        return compact().getBytes(StandardCharsets.UTF_8).length;
    }

    /** With a line for each member. */
    default String indented() {
        return text(true) + "\n";
    }

    private String text(boolean indented) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = Members.JACKSON.createGenerator(text)) {
            if (indented) {
                out.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                                .withArrayEmptySeparator(""))
                        .withObjectIndenter(new DefaultIndenter("  ", "\n")));
            }
            write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** An object, whose members keep the order in which they are put. */
    final class Members implements Json {
        private static final JsonFactory JACKSON = new JsonFactory();

        private final Map<String, Json> members = new LinkedHashMap<>();

        public Members put(String key, Json value) {
            members.put(key, value);
            return this;
        }

        public Members put(String key, String text) {
            return put(key, of(text));
        }

        public Members put(String key, double number) {
            return put(key, of(number));
        }

        public Members put(String key, long number) {
            return put(key, of(number));
        }

        public Members put(String key, boolean flag) {
            return put(key, out -> out.writeBoolean(flag));
        }

        public <T> Members put(String key, Collection<T> items, Function<T, Json> item) {
            return put(key, array(items, item));
        }

        /** The member is null if the value is absent. */
        public <T> Members put(String key, Optional<T> value, Function<T, Json> present) {
            return put(key, value.map(present).orElse(NULL));
        }

        @Override
        public void write(JsonGenerator out) throws IOException {
            out.writeStartObject();
            for (Map.Entry<String, Json> member : members.entrySet()) {
                out.writeFieldName(member.getKey());
                member.getValue().write(out);
            }
            out.writeEndObject();
        }
    }
}
