package episweep.input.design;

import episweep.input.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/**
 * A distribution truncated to a parameter's range. Commons Math's special functions are plain Java arithmetic, so with
 * StrictMath a quantile has the same bits on every JDK.
 */
public final class Distribution {
    /** With less than this inside the range, the arguments are surely a mistake, and a draw would lose its digits. */
    private static final double LEAST_SHARE = 1e-6;

    private static final double LEAST_SHAPE = 1e-3;
    private static final double GREATEST_SHAPE = 1e7;
    private static final double ROOT_TWO = Math.sqrt(2);

    /** The kinds of distribution, with their arguments in order. */
    public enum Family {
        UNIFORM("low, high"),
        LOGUNIFORM("low, high"),
        NORMAL("mean, sd"),
        LOGNORMAL("mean of the log, sd of the log"),
        GAMMA("shape, scale"),
        BETA("alpha, beta"),
        TRIANGULAR("low, mode, high");

        private final String arguments;

        Family(String arguments) {
            this.arguments = arguments;
        }

        /** As a job spells it. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        /** Such as {@code gamma: [shape, scale]}, for a hint. */
        public String usage() {
            return key() + ": [" + arguments + "]";
        }
    }

    /** The inverse distribution function, and the probabilities between which it is used. */
    private record Truncated(DoubleUnaryOperator inverse, double from, double to) {}

    private final Family family;
    private final List<Double> arguments;
    private final double min;
    private final double max;
    private final Truncated truncated;

    /**
     * Truncates to {@code min..max}, which may be infinite. Ends that the user wrote are not moved: outside the range
     * they are refused, as a sweep's are. The message of the {@link IllegalArgumentException} is meant for the user.
     */
    public Distribution(Family family, List<Double> arguments, double min, double max) {
        this.family = family;
        this.arguments = List.copyOf(arguments);
        int count = family == Family.TRIANGULAR ? 3 : 2;
        require(arguments.size() == count, "takes " + count + " numbers, not " + arguments.size());
        require(arguments.stream().allMatch(Double::isFinite), "takes finite numbers");
        double first = arguments.get(0);
        double last = arguments.get(count - 1);
        boolean hasEnds = family == Family.UNIFORM || family == Family.LOGUNIFORM || family == Family.TRIANGULAR;
        String range = "the allowed range, " + Numbers.brief(min) + " to " + Numbers.brief(max);
        if (hasEnds) {
            require(first < last, "needs its low end below its high end");
            require(first >= min && last <= max, "leaves " + range);
        }
        this.min = hasEnds ? first : min;
        this.max = hasEnds ? last : max;
        truncated = switch (family) {
            case UNIFORM -> new Truncated(p -> first + p * (last - first), 0, 1);
            case LOGUNIFORM -> logUniform(first, last);
            case TRIANGULAR -> triangular(first, arguments.get(1), last);
            case NORMAL -> normal(first, last, min, max);
            case LOGNORMAL -> exponentiated(normal(first, last, log(min), log(max)));
            case GAMMA -> gamma(first, last);
            case BETA -> beta(first, last);
        };
        require(truncated.to() - truncated.from() >= LEAST_SHARE, "lies almost wholly outside " + range);
        require(Double.isFinite(quantile(0)) && Double.isFinite(quantile(1)), "gives numbers too large to hold");
    }

    public Family family() {
        return family;
    }

    public List<Double> arguments() {
        return arguments;
    }

    /** The value below which this share of the draws lies. */
    public double quantile(double share) {
        double p = truncated.from() + share * (truncated.to() - truncated.from());
        double value = truncated.inverse().applyAsDouble(Math.max(0x1p-53, Math.min(1 - 0x1p-53, p)));
        // Only rounding can take it outside.
        return Math.max(min, Math.min(max, value));
    }

    private Truncated logUniform(double low, double high) {
        require(low > 0, "needs a low end above 0");
        double start = log(low);
        double width = log(high) - start;
        return exponentiated(new Truncated(p -> start + p * width, 0, 1));
    }

    private Truncated triangular(double low, double mode, double high) {
        require(low <= mode && mode <= high, "needs its mode between its ends");
        double width = high - low;
        double rising = (mode - low) / width;
        return new Truncated(
                p -> p < rising
                        ? low + width * Math.sqrt(p * rising)
                        : high - width * Math.sqrt((1 - p) * (1 - rising)),
                0,
                1);
    }

    private Truncated normal(double mean, double sd, double low, double high) {
        require(sd > 0, "needs a standard deviation above 0");
        double unit = sd * ROOT_TWO;
        return new Truncated(
                p -> mean + unit * Erf.erfInv(2 * p - 1),
                Erf.erfc((mean - low) / unit) / 2,
                Erf.erfc((mean - high) / unit) / 2);
    }

    private Truncated gamma(double shape, double scale) {
        requireShape(shape);
        require(scale > 0, "needs a scale above 0");
        QuantileTable table = QuantileTable.ofLogGamma(shape);
        return new Truncated(
                p -> scale * StrictMath.exp(table.quantile(p)),
                table.probability(log(min / scale)),
                table.probability(log(max / scale)));
    }

    private Truncated beta(double alpha, double beta) {
        requireShape(alpha);
        requireShape(beta);
        QuantileTable table = QuantileTable.ofLogitBeta(alpha, beta);
        return new Truncated(
                p -> QuantileTable.logistic(table.quantile(p)),
                table.probability(log(min) - log(1 - min)),
                table.probability(log(max) - log(1 - max)));
    }

    private static Truncated exponentiated(Truncated ofLog) {
        return new Truncated(p -> StrictMath.exp(ofLog.inverse().applyAsDouble(p)), ofLog.from(), ofLog.to());
    }

    private static double log(double bound) {
        return StrictMath.log(Math.max(0, bound));
    }

    private void requireShape(double shape) {
        require(
                shape >= LEAST_SHAPE && shape <= GREATEST_SHAPE,
                "needs a shape from " + Numbers.brief(LEAST_SHAPE) + " to " + Numbers.brief(GREATEST_SHAPE));
    }

    private void require(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalArgumentException("this " + family.key() + " distribution " + fault);
        }
    }
}
