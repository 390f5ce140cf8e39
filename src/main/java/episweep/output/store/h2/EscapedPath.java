package episweep.output.store.h2;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.h2.Driver;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;
import org.jspecify.annotations.Nullable;

/**
 * The way by which H2 reaches a database's files. It lets H2 open a path that has a {@code ;} in it, which in a URL
 * would start a list of settings. It is public because H2 makes instances by reflection.
 */
public final class EscapedPath extends FilePathWrapper {
    private static final String SCHEME = "episweep";

    /** The files that H2 has opened for the connection which this thread is making. */
    private static final ThreadLocal<@Nullable List<FileChannel>> OPENED = new ThreadLocal<>();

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

    /** When H2 gives up on a damaged file it can leave it open and locked, so the file is closed here in that case. */
    static Connection connect(String url, Properties login) throws SQLException {
        List<FileChannel> opened = new ArrayList<>();
        OPENED.set(opened);
        try {
            return new Driver().connect(url, login);
        } catch (SQLException fault) {
            for (FileChannel channel : opened) {
                try {
                    channel.close();
                } catch (IOException also) {
                    fault.addSuppressed(also);
                }
            }
            throw fault;
        } finally {
            OPENED.remove();
        }
    }

    @Override
    public FileChannel open(String mode) throws IOException {
        FileChannel channel = super.open(mode);
        List<FileChannel> opened = OPENED.get();
        if (opened != null) {
            opened.add(channel);
        }
        return channel;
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
