package episweep.epidemics.fit;

import episweep.input.fit.FitProblem.Noise;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * The negative logarithm of one observation's density, constants included, as a function of the noise's mean and
 * dispersion. For lognormal noise the "mean" is the median.
 */
final class NoiseDensity {
    /** The 97.5% quantile of the standard normal distribution. */
    private static final double NORMAL_QUANTILE = 1.959963984540054;

    private static final double TAIL = 0.025;
    private static final double HALF_LOG_TWO_PI = 0.9189385332046728;

    /** From here on, five terms of Stirling's series give the logarithm of the gamma function to 1e-13. */
    private static final double STIRLING_FROM = 10;

    /** The incomplete gamma and beta functions need too many terms above this mean, where counts are as good as continuous. */
    private static final double CONTINUOUS_COUNTS = 1e9;

    /** The density's value, its derivatives, and the square roots of the curvatures that stand for its second ones. */
    record Terms(double value, double meanSlope, double meanWeight, double dispersionSlope, double dispersionWeight) {
        static final Terms IMPOSSIBLE = new Terms(Double.POSITIVE_INFINITY, 0, 0, 0, 0);
    }

    /** Where 95% of new observations fall. */
    record Band(double low, double high) {}

    private final Noise noise;
    private final double observed;
    private final double logObserved;
    private final double constant;

    NoiseDensity(Noise noise, double observed) {
        this.noise = noise;
        this.observed = observed;
        logObserved = observed > 0 ? StrictMath.log(observed) : 0;
        constant = switch (noise) {
            case POISSON, NEGATIVE_BINOMIAL -> logFactorial(observed);
            case NORMAL -> HALF_LOG_TWO_PI;
            case LOGNORMAL -> HALF_LOG_TWO_PI + logObserved;
        };
    }

    Terms at(double mean, double dispersion) {
        if (!(dispersion > 0) || !Double.isFinite(mean + dispersion)) {
            return Terms.IMPOSSIBLE;
        } else if (noise == Noise.NORMAL) {
            return normal(mean - observed, dispersion, 1);
        } else if (mean < Double.MIN_NORMAL) {
            // A mean that should be 0 may come out a little below it.
            return observed == 0 ? new Terms(0, 0, 0, 0, 0) : Terms.IMPOSSIBLE;
        } else if (noise == Noise.LOGNORMAL) {
            return normal(StrictMath.log(mean) - logObserved, dispersion, 1 / mean);
        }
        double logMean = observed == 0 ? 0 : StrictMath.log(mean);
        return noise == Noise.POISSON
                ? new Terms(
                        mean - observed * logMean + constant, 1 - observed / mean, poissonWeight(mean, logMean), 0, 0)
                : negativeBinomial(mean, logMean, dispersion);
    }

    /** The curvature in the sd is halfway between the expected and the observed one, so that a far miss is not overshot. */
    private Terms normal(double residual, double sd, double residualSlope) {
        double score = residual / sd;
        return new Terms(
                score * score / 2 + StrictMath.log(sd) + constant,
                score / sd * residualSlope,
                residualSlope / sd,
                (1 - score * score) / sd,
                Math.sqrt(1 + score * score) / sd);
    }

    /**
     * Fisher's information is 1/mean. In its place stands the curvature with which one step in the logarithm of the mean
     * reaches the count from any distance. Near a fit the two agree.
     */
    private double poissonWeight(double mean, double logMean) {
        boolean near = observed == 0 || Math.abs(mean - observed) < 1e-6 * mean;
        return Math.sqrt(near ? mean : (mean - observed) / (logMean - logObserved)) / mean;
    }

    /** With Stirling's formula written out, the large terms cancel on paper, so any size is as accurate as a small one. */
    private Terms negativeBinomial(double mean, double logMean, double size) {
        double total = size + observed;
        double excess = (observed - mean) / (size + mean);
        double logRatio = excess > -0.5 ? StrictMath.log1p(excess) : StrictMath.log(total / (size + mean));
        double logDensity = total * logRatio
                + observed * (logMean - 1)
                - StrictMath.log1p(observed / size) / 2
                + stirlingError(total)
                - stirlingError(size)
                - constant;
        double bySize = logRatio - excess + observed / (2 * size * total) + stirlingSlope(total) - stirlingSlope(size);
        double poissonShare = size / (size + mean);
        return new Terms(
                -logDensity,
                poissonShare * (1 - observed / mean),
                Math.sqrt(poissonShare) * poissonWeight(mean, logMean),
                -bySize,
                // The information about a variance, as if the counts were normal.
                Math.sqrt(0.5) * (1 - poissonShare) / size);
    }

    private static double logFactorial(double count) {
        return count < 2 ? 0 : (count + 0.5) * StrictMath.log(count) - count + HALF_LOG_TWO_PI + stirlingError(count);
    }

    /** log Γ(x) less Stirling's (x − ½)·log x − x + ½·log 2π. A small x is first raised by Γ(x + 1) = x·Γ(x). */
    private static double stirlingError(double x) {
        if (x < STIRLING_FROM) {
            double raised = x + STIRLING_FROM;
            double product = 1;
            for (int k = 0; k < STIRLING_FROM; k++) {
                product *= x + k;
            }
            return stirlingError(raised)
                    + (raised - 0.5) * StrictMath.log(raised)
                    - (x - 0.5) * StrictMath.log(x)
                    - STIRLING_FROM
                    - StrictMath.log(product);
        }
        double w = 1 / (x * x);
        return (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)))) / x;
    }

    /** The derivative of {@link #stirlingError}. */
    private static double stirlingSlope(double x) {
        if (x < STIRLING_FROM) {
            double raised = x + STIRLING_FROM;
            double sum = 0;
            for (int k = 0; k < STIRLING_FROM; k++) {
                sum += 1 / (x + k);
            }
            return stirlingSlope(raised) + StrictMath.log(raised / x) - 0.5 / raised + 0.5 / x - sum;
        }
        double w = 1 / (x * x);
        return -w * (1.0 / 12 - w * (1.0 / 120 - w * (1.0 / 252 - w * (1.0 / 240 - w / 132))));
    }

    /** The observation's distance from the mean, in standard deviations: Pearson's residual. */
    double residual(double mean, double dispersion) {
        return switch (noise) {
            case NORMAL -> (observed - mean) / dispersion;
            case LOGNORMAL -> (logObserved - StrictMath.log(mean)) / dispersion;
            case POISSON, NEGATIVE_BINOMIAL -> mean > 0 ? (observed - mean) / countSd(mean, dispersion) : 0;
        };
    }

    private double countSd(double mean, double size) {
        return Math.sqrt(noise == Noise.POISSON ? mean : mean + mean * mean / size);
    }

    Band band(double mean, double dispersion) {
        double reach = NORMAL_QUANTILE * dispersion;
        return switch (noise) {
            case NORMAL -> new Band(mean - reach, mean + reach);
            case LOGNORMAL -> new Band(mean * StrictMath.exp(-reach), mean * StrictMath.exp(reach));
            case POISSON, NEGATIVE_BINOMIAL ->
                new Band(countQuantile(TAIL, mean, dispersion), countQuantile(1 - TAIL, mean, dispersion));
        };
    }

    /** The least count whose distribution function reaches a share, by bisection within Cantelli's bounds. */
    private double countQuantile(double share, double mean, double size) {
        if (mean <= 0) {
            return 0;
        }
        double sd = countSd(mean, size);
        if (mean > CONTINUOUS_COUNTS && (noise == Noise.POISSON || size > CONTINUOUS_COUNTS)) {
            return Math.rint(mean + Math.signum(share - 0.5) * NORMAL_QUANTILE * sd);
        }
        DoubleUnaryOperator distribution = noise == Noise.POISSON || size > CONTINUOUS_COUNTS * Math.max(1, mean)
                ? count -> Gamma.regularizedGammaQ(count + 1, mean)
                : mean > CONTINUOUS_COUNTS
                        ? count -> Gamma.regularizedGammaP(size, (count + 0.5) * size / mean)
                        : count -> Beta.regularizedBeta(size / (size + mean), size, count + 1);
        double below = Math.max(-1, Math.floor(mean - sd * Math.sqrt((1 - share) / share)) - 1);
        double above = Math.ceil(mean + sd * Math.sqrt(share / (1 - share)));
        while (above - below > Math.max(1, 4 * Math.ulp(above))) {
            double middle = Math.floor(below + (above - below) / 2);
            if (distribution.applyAsDouble(middle) >= share) {
                above = middle;
            } else {
                below = middle;
            }
        }
        return above;
    }
}
