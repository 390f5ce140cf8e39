package episweep.output.store;

import java.util.zip.CRC32C;

/** The length and the CRC-32C of a table as CSV text, header included. */
record Checksum(long bytes, long crc) {
    /** The checksum of the text so far. */
    static final class Running {
        private final CRC32C crc = new CRC32C();
        private long bytes;

        void add(byte[] text, int length) {
            crc.update(text, 0, length);
            bytes += length;
        }

        Checksum value() {
            return new Checksum(bytes, crc.getValue());
        }
    }
}
