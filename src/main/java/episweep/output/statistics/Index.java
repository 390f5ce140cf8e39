package episweep.output.statistics;

/**
 * One measure of how much an output depends on a parameter, with its 95% interval. A value that cannot be had is NaN.
 *
 * @param n the runs, or the points of a Saltelli sample, that it rests on
 * @param note why a value is missing or must be read with care
 */
record Index(double estimate, double low, double high, double pValue, int n, String note) {
    static Index none(int n, String reason) {
        return new Index(Double.NaN, Double.NaN, Double.NaN, Double.NaN, n, reason);
    }

    Index noting(String remark) {
        return new Index(estimate, low, high, pValue, n, note.isEmpty() ? remark : note + "; " + remark);
    }
}
