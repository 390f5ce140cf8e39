package episweep.numerics.integrate;

import java.util.List;
import java.util.Optional;

/**
 * What one run found of its problem's {@link Observables}. Of a failed run, only the samples mean anything.
 *
 * @param samples one for each sample time that the run reached
 * @param steps the steps taken, the rejected ones included
 * @param underflowTime when a variable and all of its error scale first became too small for a double and were set to
 *     zero, or NaN
 */
@SuppressWarnings("ArrayRecordComponent") // Solutions are never compared.
public record Solution(
        Optional<Failure> failure,
        Sample last,
        double[] integrals,
        List<Peak> peaks,
        List<Sample> samples,
        int steps,
        double underflowTime) {

    /** The state and the readings at one time, after any event of that time. */
    public record Sample(double time, double[] state, double[] readings) {}

    /** The greatest value of a formula, and when it was first reached within the tolerance. */
    public record Peak(double height, double time) {}

    public double[] state() {
        return last.state;
    }

    public Solution failed(Failure cause) {
        return new Solution(Optional.of(cause), last, integrals, peaks, samples, steps, underflowTime);
    }
}
