package episweep.input.design;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * Quantiles of a variable y on the whole line. They are tabulated against the log-odds of its distribution function,
 * which are nearly straight in y, and cubic Hermite interpolation starts so close that one Newton step usually suffices.
 *
 * <p>The search is not Commons Math's. Its inverses stop at an absolute 1e-9, which is all of a small rate: for
 * Beta(0.05, 1) at 0.3 they give 1.3e-9 in place of 3.5e-11. They also took five times as long for Gamma(2.5). Its
 * Newton solver has no bracket, which the far tails need.
 */
final class QuantileTable {
    /** The table spans log-odds of ±37, which is every probability from 2^-53 to 1 − 2^-53. */
    private static final int MOST_LOG_ODDS = 37;

    private static final int NODES_PER_UNIT = 8;
    /** Beyond this |y| a tail is a pure exponential to rounding, and its argument would soon underflow. */
    private static final double EXPONENTIAL_TAIL = 100;

    /** Every quantile lies within ± this: the least shape, 1e-3, reaches y = −37,000. */
    private static final double WIDEST = 1e6;

    /** Newton's method squares the error, so one more step from this miss in log-odds leaves about 1e-12. */
    private static final double LAST_STEP_WITHIN = 1e-6;

    private static final int MOST_ITERATIONS = 200;

    private final DoubleUnaryOperator logOdds;
    private final DoubleUnaryOperator logDensity;
    private final double[] nodes = new double[2 * MOST_LOG_ODDS * NODES_PER_UNIT + 1];
    private final double[] slopes = new double[nodes.length];

    private QuantileTable(DoubleUnaryOperator logOdds, DoubleUnaryOperator logDensity, double centre) {
        this.logOdds = logOdds;
        this.logDensity = logDensity;
        for (int n = 0; n < nodes.length; n++) {
            double target = (double) n / NODES_PER_UNIT - MOST_LOG_ODDS;
            nodes[n] = solve(target, n == 0 ? centre : nodes[n - 1] + slopes[n - 1], -WIDEST, WIDEST);
            slopes[n] = slope(nodes[n], target) / NODES_PER_UNIT;
        }
    }

    /** For the logarithm of a gamma variable of scale 1. */
    static QuantileTable ofLogGamma(double shape) {
        double logGamma = Gamma.logGamma(shape);
        DoubleUnaryOperator logOdds = y -> {
            if (y < -EXPONENTIAL_TAIL) {
                return logit(StrictMath.exp(shape * y - logGamma) / shape);
            }
            double x = StrictMath.exp(Math.min(y, EXPONENTIAL_TAIL));
            return x < shape + 1 ? logit(Gamma.regularizedGammaP(shape, x)) : -logit(Gamma.regularizedGammaQ(shape, x));
        };
        return new QuantileTable(logOdds, y -> shape * y - StrictMath.exp(y) - logGamma, StrictMath.log(shape));
    }

    /** For the logit of a beta variable. */
    static QuantileTable ofLogitBeta(double a, double b) {
        double logBeta = Beta.logBeta(a, b);
        double middle = StrictMath.log((a + 1) / (b + 1));
        return new QuantileTable(
                y -> y < middle ? logit(betaTail(y, a, b, logBeta)) : -logit(betaTail(-y, b, a, logBeta)),
                y -> (y < 0 ? a * y : -b * y) - (a + b) * StrictMath.log1p(StrictMath.exp(-Math.abs(y))) - logBeta,
                middle);
    }

    private static double betaTail(double y, double a, double b, double logBeta) {
        return y < -EXPONENTIAL_TAIL ? StrictMath.exp(a * y - logBeta) / a : Beta.regularizedBeta(logistic(y), a, b);
    }

    static double logistic(double y) {
        return 1 / (1 + StrictMath.exp(-y));
    }

    private static double logit(double p) {
        return StrictMath.log(p / (1 - p));
    }

    double probability(double y) {
        return logistic(logOdds.applyAsDouble(y));
    }

    double quantile(double p) {
        double target = logit(p);
        double position = (target + MOST_LOG_ODDS) * NODES_PER_UNIT;
        int n = (int) position;
        double s = position - n;
        double rise = nodes[n + 1] - nodes[n];
        double hermite =
                nodes[n] + s * rise + s * (1 - s) * ((1 - s) * (slopes[n] - rise) + s * (rise - slopes[n + 1]));
        return solve(target, hermite, nodes[n] - rise, nodes[n + 1] + rise);
    }

    /** The derivative of y by its log-odds: p(1 − p) over the density. */
    private double slope(double y, double itsLogOdds) {
        double tail = logistic(-Math.abs(itsLogOdds));
        return tail * (1 - tail) / StrictMath.exp(logDensity.applyAsDouble(y));
    }

    /** Newton's method, with bisection whenever it would leave the bracket. */
    private double solve(double target, double start, double below, double above) {
        double low = below;
        double high = above;
        double y = start;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double reached = logOdds.applyAsDouble(y);
            double next = y - (reached - target) * slope(y, reached);
            if (Math.abs(reached - target) < LAST_STEP_WITHIN) {
                return next;
            }
            if (reached < target) {
                low = y;
            } else {
                high = y;
            }
            y = next > low && next < high ? next : (low + high) / 2;
        }
        throw new IllegalStateException("no quantile was found at log-odds " + target);
    }
}
