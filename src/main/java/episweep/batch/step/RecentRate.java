package episweep.batch.step;

/**
 * Items a second over the last half to three quarters of the time so far. A mean from the start would include the slow
 * seconds before the JIT compiler has done its work, and make the time left too long.
 */
final class RecentRate {
    private Mark older = new Mark(0, 0);
    private Mark newer = older;

    private record Mark(double seconds, long items) {}

    /** Items a second, given how many are done at a time that is later than that of any earlier call. */
    double at(double seconds, long items) {
        if (seconds >= 2 * newer.seconds() && items > newer.items()) {
            older = newer;
            newer = new Mark(seconds, items);
        }
        return (items - older.items()) / (seconds - older.seconds());
    }
}
