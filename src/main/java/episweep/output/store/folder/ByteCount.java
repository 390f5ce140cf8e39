package episweep.output.store.folder;

import java.util.Locale;

/** Sizes on a disk, as a person reads them. */
public final class ByteCount {
    private ByteCount() {}

    public static String text(double bytes) {
        if (bytes < 1e6) {
            return String.format(Locale.ROOT, "%.0f kB", bytes / 1e3);
        }
        return bytes < 1e9
                ? String.format(Locale.ROOT, "%.1f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
    }
}
