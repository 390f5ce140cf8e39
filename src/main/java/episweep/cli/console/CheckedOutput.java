package episweep.cli.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Standard output that does not swallow its faults: data cut short by a full disk must not end with code 0. */
public final class CheckedOutput extends OutputStream {
    private final OutputStream out = new FileOutputStream(FileDescriptor.out);

    /** Unchecked, so that it passes through a PrintWriter. */
    public static final class Closed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Closed(IOException cause) {
            super(cause);
        }

        /** Whether the reader merely had enough, as {@code head} does. */
        boolean byReader() {
            return String.valueOf(getMessage()).contains("pipe");
        }
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            out.write(bytes, offset, length);
        } catch (IOException fault) {
            throw new Closed(fault);
        }
    }
}
