package episweep.batch.spring;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.springframework.batch.core.repository.ExecutionContextSerializer;

/**
 * Spring Batch's execution contexts as plain text. Its default is Java serialization, which would let an output folder
 * from someone else run code. They hold only Spring's own labels; the checkpoints are in {@code sweep_tables}.
 */
final class TextContextSerializer implements ExecutionContextSerializer {
    @Override
    public void serialize(Map<String, Object> context, OutputStream out) throws IOException {
        for (Map.Entry<String, Object> entry : context.entrySet()) {
            if (entry.getValue() instanceof String text) {
                out.write((entry.getKey() + "=" + text + "\n").getBytes(StandardCharsets.ISO_8859_1));
            }
        }
    }

    @Override
    public Map<String, Object> deserialize(InputStream in) throws IOException {
        Properties lines = new Properties();
        lines.load(in);
        Map<String, Object> context = new HashMap<>();
        lines.stringPropertyNames().forEach(name -> context.put(name, lines.getProperty(name)));
        return context;
    }
}
