package episweep.epidemics.longrun.late;

import java.util.List;

/** What a formula does as t → ∞, at one parameter point. {@link AsymptoticArithmetic} combines them. */
sealed interface Asymptote {
    /** It may be infinite, and is NaN if there is none. */
    double limit();

    /** The sign that the formula keeps in the end; NaN if that is not known. */
    default double sign() {
        return limit() == 0 ? Double.NaN : Math.signum(limit());
    }

    /** Whether it has a finite limit, is periodic, or moves with the state. */
    default boolean isBounded() {
        return Double.isFinite(limit());
    }

    /**
     * slope·t + intercept. With a slope of 0 that is a constant.
     *
     * @param exact whether the formula equals it from some time on, and does not only approach it
     */
    record Line(double slope, double intercept, boolean exact) implements Asymptote {
        @Override
        public double limit() {
            return slope == 0 ? intercept : slope * Double.POSITIVE_INFINITY;
        }

        @Override
        public double sign() {
            return exact ? Math.signum(limit()) : Asymptote.super.sign();
        }
    }

    /**
     * The leading term coefficient·t^power·exp(rate·t + shift) of a formula that vanishes or grows. An infinite rate is
     * one that no exponential keeps up with.
     */
    record LeadingTerm(double coefficient, double power, double rate, double shift) implements Asymptote {
        @Override
        public double limit() {
            return rate > 0 || (rate == 0 && power > 0) ? coefficient * Double.POSITIVE_INFINITY : 0;
        }

        @Override
        public double sign() {
            return Math.signum(coefficient);
        }
    }

    /**
     * slope·t plus a sum or product of periodic functions. floor(t) has a slope of 1 and a period of 1.
     *
     * @param odd whether it changes sign after half its period, as a sine does, so that its square has half the period
     */
    record Wave(double slope, List<Double> periods, boolean odd) implements Asymptote {
        @Override
        public double limit() {
            return slope * Double.POSITIVE_INFINITY;
        }

        @Override
        public boolean isBounded() {
            return slope == 0;
        }
    }

    /** All that is known of any other formula. */
    enum Other implements Asymptote {
        RISES(Double.POSITIVE_INFINITY),
        FALLS(Double.NEGATIVE_INFINITY),
        /** It reads compartments, or parameters that events go on setting. All else in it is bounded. */
        MOVES(Double.NaN),
        UNKNOWN(Double.NaN);

        private final double limit;

        Other(double limit) {
            this.limit = limit;
        }

        @Override
        public double limit() {
            return limit;
        }

        @Override
        public boolean isBounded() {
            return this == MOVES;
        }
    }
}
