package episweep.batch.step;

/**
 * Items a second over the last half to three quarters of the time since the first were done. Until the JIT compiler has
 * done its work the pace is several times too slow, so at first no rate is given.
 */
final class RecentRate {
    private static final double SHORTEST_WAIT_SECONDS = 3;

    /** Executors take about as long to warm up as to give their first results, unless they had to wait in a queue. */
    private static final double LONGEST_WAIT_SECONDS = 20;

    private double firstSeconds;
    private Mark older = new Mark(0, 0);
    private Mark newer = older;

    /** How many items were done, some time after the first. */
    private record Mark(double seconds, long items) {}

    /**
     * Items a second, given how many are done at a time that is later than that of any earlier call. It is 0 while none
     * are, and NaN while it is too early to tell.
     */
    double at(double seconds, long items) {
        if (items == 0) {
            return 0;
        } else if (newer.items() == 0) {
            firstSeconds = seconds;
            newer = new Mark(0, items);
        }
        double since = seconds - firstSeconds;
        if (since >= 2 * newer.seconds() && items > newer.items()) {
            older = newer;
            newer = new Mark(since, items);
        }
        boolean warm = since >= Math.max(SHORTEST_WAIT_SECONDS, Math.min(firstSeconds, LONGEST_WAIT_SECONDS));
        return warm ? (items - older.items()) / (since - older.seconds()) : Double.NaN;
    }
}
