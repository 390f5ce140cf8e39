package episweep.output.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.zip.CRC32C;

/** The length and the CRC-32C of a table as CSV text, header included. */
record Checksum(long bytes, long crc) {
    /** The checksum of the text so far. */
    static final class Running {
        private static final int BUFFER_BYTES = 1 << 16;

        private final CRC32C crc = new CRC32C();
        private long bytes;

        void add(byte[] text, int length) {
            crc.update(text, 0, length);
            bytes += length;
        }

        /** Adds what the file holds from its present position to its end. */
        void addRest(RandomAccessFile file) throws IOException {
            byte[] buffer = new byte[BUFFER_BYTES];
            for (int read = file.read(buffer); read > 0; read = file.read(buffer)) {
                add(buffer, read);
            }
        }

        Checksum value() {
            return new Checksum(bytes, crc.getValue());
        }
    }
}
