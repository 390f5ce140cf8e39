package episweep.output.report;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.json.JSONArray;
import org.json.JSONObject;

/** A report, read without a browser. */
record Page(String html) {
    static Page of(String job) {
        return new Page(Report.html(Sweeps.of(job)));
    }

    String between(String start, String end) {
        int from = html.indexOf(start) + start.length();
        return html.substring(from, html.indexOf(end, from));
    }

    String finding() {
        return between("<h1>", "</h1>").replace("&quot;", "\"");
    }

    String details() {
        return between("<p class=\"details\">", "</p>");
    }

    JSONObject data() {
        return new JSONObject(between("type=\"application/json\">", "</script>"));
    }

    static List<JSONObject> list(JSONObject parent, String key) {
        JSONArray array = parent.getJSONArray(key);
        return IntStream.range(0, array.length()).mapToObj(array::getJSONObject).toList();
    }

    static double[] unpack(String base64) {
        IntBuffer halves = ByteBuffer.wrap(Base64.getDecoder().decode(base64)).asIntBuffer();
        return IntStream.range(0, halves.limit())
                .mapToDouble(i -> Double.longBitsToDouble((long) halves.get(i) << 32))
                .toArray();
    }
}
