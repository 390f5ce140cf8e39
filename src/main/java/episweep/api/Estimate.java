package episweep.api;

import episweep.sweep.fit.StoredFit.EstimateRow;
import java.util.OptionalDouble;

/** One estimate of a {@link Fit}, with its 95% interval by profile likelihood. */
public final class Estimate {
    private final EstimateRow row;

    Estimate(EstimateRow row) {
        this.row = row;
    }

    static OptionalDouble known(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** {@return the value at which the likelihood is greatest; empty if the fit failed} */
    public OptionalDouble value() {
        return known(row.estimate());
    }

    /** {@return the lower end of the interval; empty if the data set none within the bounds} */
    public OptionalDouble low() {
        return known(row.low());
    }

    /** {@return the upper end of the interval; empty if the data set none within the bounds} */
    public OptionalDouble high() {
        return known(row.high());
    }

    /** {@return whether the interval has both ends} */
    public boolean identifiable() {
        return row.identifiable();
    }

    /** {@return why an end is empty and what the parameter trades against, or an empty text} */
    public String note() {
        return row.note();
    }
}
