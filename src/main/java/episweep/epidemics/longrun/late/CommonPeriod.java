package episweep.epidemics.longrun.late;

import java.util.List;

/** The least common multiple of periods, by the continued fraction of their ratio. */
final class CommonPeriod {
    /** A ratio is a fraction if it agrees with one this closely. A period typed with ten digits still does. */
    private static final double SAME_RATIO = 1e-9;

    /** The common period holds the shortest at most this often: a week and a year of 365.25 days need 1,461. */
    private static final double MOST_REPEATS = 20_000;

    /** Nor the longest more often than this, for any ratio is close to some fraction with a large denominator. */
    private static final double MOST_OF_LONGEST = 400;

    private CommonPeriod() {}

    /** 0 if there is no period, and NaN if they have no common multiple. */
    static double of(List<Double> periods) {
        double longest = 0;
        for (double period : periods) {
            longest = Math.max(longest, period);
        }
        double common = longest;
        for (double period : periods) {
            common *= denominator(common / period);
        }
        for (double period : periods) {
            if (!(period > 0 && common <= MOST_REPEATS * period && common <= MOST_OF_LONGEST * longest)) {
                return Double.NaN;
            }
        }
        return common;
    }

    private static double denominator(double ratio) {
        double rest = ratio;
        double before = 0;
        double denominator = 1;
        while (denominator <= MOST_OF_LONGEST) {
            double multiple = ratio * denominator;
            if (Math.abs(multiple - Math.rint(multiple)) <= SAME_RATIO * multiple) {
                return denominator;
            }
            rest = 1 / (rest - Math.floor(rest));
            double next = Math.floor(rest) * denominator + before;
            before = denominator;
            denominator = next;
        }
        return Double.NaN;
    }
}
