package episweep.batch.step;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Items a second over about the last half of the time since the first were done. Until the JIT compiler has
 * done its work the pace is several times too slow, so at first no rate is given.
 */
public final class RecentRate {
    private static final double SHORTEST_WAIT_SECONDS = 3;

    /** Executors take about as long to warm up as to give their first results, unless they had to wait in a queue. */
    private static final double LONGEST_WAIT_SECONDS = 20;

    /** Each mark is this many times later than the one before, so a few suffice for a sweep of any length. */
    private static final double MARK_SPACING = 1.1;

    private final Deque<Mark> inLastHalf = new ArrayDeque<>();
    private Mark older = new Mark(0, 0);
    private double firstSeconds;

    /** How many items were done, some time after the first. */
    private record Mark(double seconds, long items) {}

    /**
     * Items a second, given how many are done at a time that is later than that of any earlier call. It is 0 while none
     * are, and NaN while it is too early to tell.
     */
    public double at(double seconds, long items) {
        if (items == 0) {
            return 0;
        } else if (older.items() == 0) {
            firstSeconds = seconds;
            older = new Mark(0, items);
        }
        double since = seconds - firstSeconds;
        Mark latest = inLastHalf.isEmpty() ? older : inLastHalf.getLast();
        if (since >= MARK_SPACING * latest.seconds() && items > latest.items()) {
            inLastHalf.add(new Mark(since, items));
        }
        while (inLastHalf.size() > 1 && inLastHalf.getFirst().seconds() <= since / 2) {
            older = inLastHalf.remove();
        }
        boolean warm = since >= Math.max(SHORTEST_WAIT_SECONDS, Math.min(firstSeconds, LONGEST_WAIT_SECONDS));
        return warm ? (items - older.items()) / (since - older.seconds()) : Double.NaN;
    }
}
