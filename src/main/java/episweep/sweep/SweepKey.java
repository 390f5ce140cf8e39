package episweep.sweep;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * What decides a sweep's rows. Rows are reused only under an equal key.
 *
 * @param hash SHA-256 of the resolved job, which holds its model and table
 */
public record SweepKey(String hash, int engine, Shard shard) {
    public static SweepKey of(String resolvedJob, int engine, Shard shard) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(resolvedJob.getBytes(StandardCharsets.UTF_8));
            return new SweepKey(HexFormat.of().formatHex(digest), engine, shard);
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }

    @Override
    public String toString() {
        return hash + " " + engine + " " + shard;
    }
}
