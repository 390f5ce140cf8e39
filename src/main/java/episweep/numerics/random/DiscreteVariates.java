package episweep.numerics.random;

import episweep.input.expression.ExactFunctions;

/**
 * Poisson and binomial variates: by inversion for a small mean, and otherwise by Hörmann's (1993) transformed rejection,
 * whose constants these are. Commons Math's samplers use a logarithm that may differ between platforms.
 */
public final class DiscreteVariates {
    /** Transformed rejection is valid from this mean up. */
    private static final double LARGE_MEAN = 10;

    /** From here on, three terms of Stirling's series are right to 1e-14. */
    private static final int STIRLING_FROM = 40;

    private static final double LOG_ROOT_TWO_PI = 0.9189385332046728;

    private DiscreteVariates() {}

    public static double poisson(double mean, SplitMix random) {
        if (mean < LARGE_MEAN) {
            double rest = random.nextUniform();
            // 1 − mean is below the chance of no event, and spares most of the exponentials where events are rare.
            double mass = rest < 1 - mean ? 1 : StrictMath.exp(-mean);
            int k = 0;
            while (rest > mass && mass > 0) {
                rest -= mass;
                mass *= mean / ++k;
            }
            return k;
        }
        double b = 0.931 + 2.53 * Math.sqrt(mean);
        double a = -0.059 + 0.02483 * b;
        double squeeze = 0.9277 - 3.6224 / (b - 2);
        while (true) {
            double u = random.nextUniform() - 0.5;
            double v = random.nextUniform();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
            if (edge >= 0.07 && v <= squeeze) {
                return k;
            }
            double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
            if (k >= 0 && (edge >= 0.013 || v <= edge) && StrictMath.log(height) <= logPoisson(k, mean)) {
                return k;
            }
        }
    }

    public static double binomial(double trials, double chance, SplitMix random) {
        if (chance > 0.5) {
            return trials - binomial(trials, 1 - chance, random);
        } else if (!(chance > 0)) {
            return 0;
        }
        double mean = trials * chance;
        if (mean < LARGE_MEAN) {
            double rest = random.nextUniform();
            double mass = StrictMath.exp(trials * StrictMath.log1p(-chance));
            int k = 0;
            while (rest > mass && mass > 0 && k < trials) {
                rest -= mass;
                mass *= (trials - k) / (k + 1) * chance / (1 - chance);
                k++;
            }
            return k;
        }
        double deviation = Math.sqrt(mean * (1 - chance));
        double b = 1.15 + 2.53 * deviation;
        double a = -0.0873 + 0.0248 * b + 0.01 * chance;
        double mode = Math.floor((trials + 1) * chance);
        while (true) {
            double u = random.nextUniform() - 0.5;
            double v = random.nextUniform();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + mean + 0.5);
            if (k < 0 || k > trials) {
                continue;
            }
            double height = v * (2.83 + 5.1 / b) * deviation / (a / (edge * edge) + b);
            if ((edge >= 0.07 && v <= 0.92 - 4.2 / b)
                    || StrictMath.log(height) <= logBinomial(k, trials, mean) - logBinomial(mode, trials, mean)) {
                return k;
            }
        }
    }

    /** The logarithm of a binomial probability, but for a term that does not depend on k. */
    private static double logBinomial(double k, double trials, double mean) {
        return logPoisson(k, mean) + logPoisson(trials - k, trials - mean);
    }

    /** k·log(mean) − mean − log(k!), in a form whose large terms do not cancel. */
    private static double logPoisson(double k, double mean) {
        if (k < STIRLING_FROM) {
            return k * StrictMath.log(mean) - mean - StrictMath.log(ExactFunctions.factorial(k));
        }
        double series = (1.0 / 12 - (1.0 / 360 - 1 / (1260 * k * k)) / (k * k)) / k;
        return k - mean - k * StrictMath.log1p((k - mean) / mean) - StrictMath.log(k) / 2 - LOG_ROOT_TWO_PI - series;
    }
}
