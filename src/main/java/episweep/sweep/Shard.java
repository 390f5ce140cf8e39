package episweep.sweep;

import episweep.sweep.table.Range;
import java.math.BigInteger;

/** Part {@code index} of {@code count}, counted from 1: a stretch of consecutive runs. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    public Shard {
        if (index < 1 || index > count) {
            throw new IllegalArgumentException("a shard is K/N with K from 1 to N, not " + index + "/" + count);
        }
    }

    public boolean isWhole() {
        return count == 1;
    }

    /** Its share of a computation that has this many items. */
    public Range of(long items) {
        return new Range(boundary(items, index - 1), boundary(items, index));
    }

    private long boundary(long items, int parts) {
        return BigInteger.valueOf(items)
                .multiply(BigInteger.valueOf(parts))
                .divide(BigInteger.valueOf(count))
                .longValueExact();
    }

    @Override
    public String toString() {
        return index + "/" + count;
    }
}
