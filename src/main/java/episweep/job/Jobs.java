package episweep.job;

import episweep.text.InputException;
import episweep.text.Limit;
import episweep.text.Location;
import episweep.text.Source;
import episweep.text.TextFile;
import episweep.text.YamlReader;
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
