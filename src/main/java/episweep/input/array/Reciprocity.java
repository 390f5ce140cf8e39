package episweep.input.array;

/**
 * Tells whether a contact matrix is the wrong way round. The contacts of all of group a with group b are also those of
 * b with a, so C[a, b]·N[a] = C[b, a]·N[b] (Wallinga, Teunis and Kretzschmar, 2006). Surveys meet that only roughly, so
 * log(C[a, b]/C[b, a]) is regressed on log(N[b]/N[a]): the slope is near 1, and near −1 if the matrix is transposed.
 */
public final class Reciprocity {
    /** A slope below this is nearer to that of a transposed matrix than to that of one with no such pattern. */
    private static final double TRANSPOSED_SLOPE = -0.5;

    /** So many standard errors below 0 come about by chance in one or two matrices of a thousand. */
    private static final double STANDARD_ERRORS = 3;

    /** With few groups there is no standard error to speak of, and the misfit must shrink by this factor instead. */
    private static final double FAR_BETTER = 3;

    private static final int FEW_PAIRS = 6;

    /** A matrix whose pairs differ from reciprocity by less than this share fits as it is, but for its rounding. */
    private static final double ROUNDING = 0.05;

    private Reciprocity() {}

    /** Whether a square matrix, given row by row, fits groups of these sizes far better transposed. */
    public static boolean looksTransposed(double[] contacts, double[] people) {
        int groups = people.length;
        int pairs = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int a = 0; a < groups; a++) {
            for (int b = a + 1; b < groups; b++) {
                double x = StrictMath.log(people[b] / people[a]);
                double y = StrictMath.log(contacts[a * groups + b] / contacts[b * groups + a]);
                if (Double.isFinite(x) && Double.isFinite(y)) {
                    pairs++;
                    xx += x * x;
                    xy += x * y;
                    yy += y * y;
                }
            }
        }
        double misfit = yy - 2 * xy + xx;
        double transposedMisfit = yy + 2 * xy + xx;
        if (!(misfit > pairs * ROUNDING * ROUNDING) || xx == 0) {
            return false;
        }
        double slope = xy / xx;
        double standardError = Math.sqrt(Math.max(0, yy - slope * xy) / (pairs - 1) / xx);
        return misfit > FAR_BETTER * FAR_BETTER * transposedMisfit
                || (pairs >= FEW_PAIRS && slope < TRANSPOSED_SLOPE && slope < -STANDARD_ERRORS * standardError);
    }
}
