package episweep.epidemics.control;

/**
 * Tells a jump from a kink. The derivatives of {@code if(I > 5, 1, 0)} are zero on both sides, so a search is blind to
 * it and would call any control optimal; {@code if(I > 5, I - 5, 0)} does no harm.
 */
record Jumps(Instance instance) {
    private static final int BISECTIONS = 50;
    private static final double NOTICEABLE = 1e-6;

    /** Whether a rate or the running cost jumps along the path for a reason other than the time. */
    boolean along(Path path) {
        int count = instance.dynamics.switches.size();
        for (int k = 0; k < path.size() && count > 0; k++) {
            Interval interval = path.interval(k);
            double[] before = switches(interval, 0);
            double[] after = switches(interval, 1);
            for (int s = 0; s < count; s++) {
                if (before[s] != after[s] && interval.length() > 0 && jumps(interval, s, before[s])) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean jumps(Interval interval, int which, double first) {
        double early = 0;
        double late = 1;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (early + late) / 2;
            if (switches(interval, middle)[which] == first) {
                early = middle;
            } else {
                late = middle;
            }
        }
        double[] start = rates(interval, 0);
        double[] end = rates(interval, 1);
        double[] left = rates(interval, early);
        double[] right = rates(interval, late);
        for (int i = 0; i < left.length; i++) {
            if (Math.abs(right[i] - left[i]) > NOTICEABLE * (Math.abs(start[i]) + Math.abs(end[i]))) {
                return true;
            }
        }
        return false;
    }

    private double[] switches(Interval interval, double share) {
        return instance.dynamics.switches.evaluate(time(interval, share), point(interval, share), instance.parameters);
    }

    private double[] rates(Interval interval, double share) {
        return instance.dynamics.rates.evaluate(time(interval, share), point(interval, share), instance.parameters);
    }

    private static double time(Interval interval, double share) {
        return Math.min(interval.start + share * interval.length(), Math.nextDown(interval.end));
    }

    private static double[] point(Interval interval, double share) {
        double[] point = interval.to.clone();
        for (int c = 0; c < point.length && share < 1; c++) {
            point[c] = interval.from[c] + share * (interval.to[c] - interval.from[c]);
        }
        return point;
    }
}
