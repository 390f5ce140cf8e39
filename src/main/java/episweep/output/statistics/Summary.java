package episweep.output.statistics;

/** What the summary says of the values that an output has. A figure for which there are too few of them is NaN. */
interface Summary {
    long count();

    /** The runs that have no value. */
    long missing();

    double mean();

    double standardDeviation();

    /** The value that has this many before it in ascending order. */
    double orderStatistic(long rank);

    /** Linear between order statistics: definition 7 of Hyndman and Fan (1996), the default of R and NumPy. */
    default double quantile(double share) {
        if (count() == 0) {
            return Double.NaN;
        }
        double position = share * (double) (count() - 1);
        double below = orderStatistic((long) position);
        double above = orderStatistic((long) Math.ceil(position));
        return below + position % 1 * (above - below);
    }
}
