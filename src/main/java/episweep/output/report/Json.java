package episweep.output.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import episweep.input.text.Numbers;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** A JSON value that is safe inside a script element. */
record Json(String source) {
    static final Json NULL = new Json("null");

    static Json of(String text) {
        String quoted = new String(JsonStringEncoder.getInstance().quoteAsString(text));
        return new Json('"' + quoted.replace("<", "\\u003c") + '"');
    }

    static Json of(double number) {
        if (!Double.isFinite(number)) {
            return NULL;
        }
        boolean whole = number == Math.rint(number) && Math.abs(number) < 0x1p53;
        return new Json(whole ? Long.toString((long) number) : Numbers.exact(number));
    }

    static Json of(boolean flag) {
        return new Json(Boolean.toString(flag));
    }

    static Json array(int size, IntFunction<Json> item) {
        StringJoiner items = new StringJoiner(",", "[", "]");
        for (int i = 0; i < size; i++) {
            items.add(item.apply(i).source);
        }
        return new Json(items.toString());
    }

    static Json array(List<Json> items) {
        return array(items.size(), items::get);
    }

    static Json texts(List<String> texts) {
        return array(texts.size(), i -> of(texts.get(i)));
    }

    static Json bytes(byte[] bytes) {
        return new Json('"' + Base64.getEncoder().encodeToString(bytes) + '"');
    }

    /** The upper half of each double, rounded: six digits. A float is as long, but would turn 1e-111 into 0. */
    static Json packed(int size, IntToDoubleFunction value) {
        ByteBuffer halves = ByteBuffer.allocate(size * Integer.BYTES);
        for (int i = 0; i < size; i++) {
            halves.putInt((int) ((Double.doubleToLongBits(value.applyAsDouble(i)) + (1L << 31)) >>> 32));
        }
        return bytes(halves.array());
    }

    static Fields object() {
        return new Fields();
    }

    /** How much of the file it takes. */
    int size() {
        return source.getBytes(StandardCharsets.UTF_8).length;
    }

    /** An object in the making. */
    static final class Fields {
        private final StringJoiner fields = new StringJoiner(",", "{", "}");

        Fields put(String key, Json value) {
            fields.add('"' + key + "\":" + value.source);
            return this;
        }

        Fields put(String key, String text) {
            return put(key, of(text));
        }

        Fields put(String key, double number) {
            return put(key, of(number));
        }

        Json end() {
            return new Json(fields.toString());
        }
    }
}
