package episweep.input.design;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * Quantiles of a variable y on the whole line, from the log-odds of its distribution function, which are nearly
 * straight in y. Commons Math's own inverses take dozens of evaluations and stop at an absolute 1e-9, which is all of a
 * small rate. Here a table gives a start so close that one Newton step usually ends the search.
 */
final class LogOdds {
    /** The table spans log-odds of ±37, which is every probability from 2^-53 to 1 − 2^-53. */
    private static final int REACH = 37;

    private static final int NODES_PER_UNIT = 8;
    /** Beyond this |y| a tail is a pure exponential to rounding, and its argument would soon underflow. */
    private static final double FAR = 100;

    private static final double WIDEST = 1e6;

    private final DoubleUnaryOperator odds;
    private final DoubleUnaryOperator logDensity;
    private final double[] nodes = new double[2 * REACH * NODES_PER_UNIT + 1];
    private final double[] slopes = new double[nodes.length];

    private LogOdds(DoubleUnaryOperator odds, DoubleUnaryOperator logDensity, double centre) {
        this.odds = odds;
        this.logDensity = logDensity;
        for (int n = 0; n < nodes.length; n++) {
            double target = (double) n / NODES_PER_UNIT - REACH;
            nodes[n] = solve(target, n == 0 ? centre : nodes[n - 1] + slopes[n - 1], -WIDEST, WIDEST);
            slopes[n] = slope(nodes[n], target) / NODES_PER_UNIT;
        }
    }

    /** For the logarithm of a gamma variable of scale 1. */
    static LogOdds ofLogGamma(double shape) {
        double logGamma = Gamma.logGamma(shape);
        DoubleUnaryOperator odds = y -> {
            if (y < -FAR) {
                return logit(StrictMath.exp(shape * y - logGamma) / shape);
            }
            double x = StrictMath.exp(Math.min(y, FAR));
            return x < shape + 1 ? logit(Gamma.regularizedGammaP(shape, x)) : -logit(Gamma.regularizedGammaQ(shape, x));
        };
        return new LogOdds(odds, y -> shape * y - StrictMath.exp(y) - logGamma, StrictMath.log(shape));
    }

    /** For the logit of a beta variable. */
    static LogOdds ofLogitBeta(double a, double b) {
        double logBeta = Beta.logBeta(a, b);
        double middle = StrictMath.log((a + 1) / (b + 1));
        return new LogOdds(
                y -> y < middle ? logit(betaTail(y, a, b, logBeta)) : -logit(betaTail(-y, b, a, logBeta)),
                y -> (y < 0 ? a * y : -b * y) - (a + b) * StrictMath.log1p(StrictMath.exp(-Math.abs(y))) - logBeta,
                middle);
    }

    private static double betaTail(double y, double a, double b, double logBeta) {
        return y < -FAR ? StrictMath.exp(a * y - logBeta) / a : Beta.regularizedBeta(logistic(y), a, b);
    }

    static double logistic(double y) {
        return 1 / (1 + StrictMath.exp(-y));
    }

    private static double logit(double p) {
        return StrictMath.log(p / (1 - p));
    }

    double probability(double y) {
        return logistic(odds.applyAsDouble(y));
    }

    double quantile(double p) {
        double target = logit(p);
        double position = (target + REACH) * NODES_PER_UNIT;
        int n = (int) position;
        double s = position - n;
        double rise = nodes[n + 1] - nodes[n];
        double hermite =
                nodes[n] + s * rise + s * (1 - s) * ((1 - s) * (slopes[n] - rise) + s * (rise - slopes[n + 1]));
        return solve(target, hermite, nodes[n] - rise, nodes[n + 1] + rise);
    }

    /** The derivative of y by its log-odds: p(1 − p) over the density. */
    private double slope(double y, double logOdds) {
        double tail = logistic(-Math.abs(logOdds));
        return tail * (1 - tail) / StrictMath.exp(logDensity.applyAsDouble(y));
    }

    /** Newton's method, with bisection whenever it would leave the bracket. */
    private double solve(double target, double start, double below, double above) {
        double low = below;
        double high = above;
        double y = start;
        for (int iteration = 0; iteration < 200; iteration++) {
            double reached = odds.applyAsDouble(y);
            double next = y - (reached - target) * slope(y, reached);
            if (Math.abs(reached - target) < 1e-6) {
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
