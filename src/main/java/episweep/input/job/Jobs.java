package episweep.input.job;

import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Source;
import episweep.input.text.TextFile;
import episweep.input.text.YamlReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Reads job files. Every fault in one is an {@link InputException}. */
public final class Jobs {
    private Jobs() {}

    /** Reads a job, and applies each NAME=VALUE of {@code sets} after the job's own {@code set}. */
    public static Job read(Path file, List<String> sets) {
        Source source = TextFile.read(file, Limit.FILE_BYTES, Location.of(file.toString()));
        return parse(source.text(), source.file(), Objects.requireNonNullElse(file.getParent(), Path.of("")), sets);
    }

    /** Reads a job's text. The paths in it are taken from the folder {@code base}. */
    public static Job parse(String text, String fileName, Path base, List<String> sets) {
        return new JobReader(YamlReader.read(fileName, text), TextFile.stem(fileName), base, sets).job();
    }
}
