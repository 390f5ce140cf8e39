package episweep.output.store.h2;

import java.nio.file.Path;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;
import org.jspecify.annotations.Nullable;

/**
 * Lets H2 open a path that has a {@code ;} in it, which in a URL would start a list of settings. It is public because
 * H2 makes instances by reflection.
 */
public final class EscapedPath extends FilePathWrapper {
    private static final String SCHEME = "episweep";

    static {
        FilePath.register(new EscapedPath());
    }

    /**
     * The file as it is written in a URL. With {@code async:}, an interrupt of the thread neither closes the database,
     * as it would by default, nor is swallowed, as it would be with {@code retry:}.
     */
    static String of(Path file) {
        return SCHEME + ":" + escape("async:" + file.toAbsolutePath());
    }

    private static String escape(String name) {
        return name.replace("%", "%25").replace(";", "%3B");
    }

    @Override
    public String getScheme() {
        return SCHEME;
    }

    @Override
    public @Nullable FilePathWrapper wrap(@Nullable FilePath base) {
        return base == null ? null : getPath(getPrefix() + escape(base.name));
    }

    @Override
    protected FilePath unwrap(String name) {
        return FilePath.get(
                name.substring(getPrefix().length()).replace("%3B", ";").replace("%25", "%"));
    }
}
