package episweep.numerics.integrate;

import java.util.List;
import java.util.Optional;

/**
 * What one run found of its problem's {@link Observables}. Of a failed run, only the samples mean anything.
 *
 * @param findings one for each watch
 * @param samples one for each sample time that the run reached
 * @param steps the steps taken, the rejected ones included
 * @param waves the most troughs that any one variable went through, leaving out small ripples
 * @param underflowTime when the last trace of something that might have grown back became too small for a double and was
 *     set to zero, or NaN
 */
@SuppressWarnings("ArrayRecordComponent") // Solutions are never compared.
public record Solution(
        Optional<Failure> failure,
        Sample last,
        double[] integrals,
        List<Peak> peaks,
        List<Watcher.Finding> findings,
        List<Sample> samples,
        int steps,
        int waves,
        double underflowTime) {

    /** The state and the readings at one time, after any event of that time. */
    public record Sample(double time, double[] state, double[] readings) {}

    /** The greatest value of a formula, and when it was first reached within the tolerance. */
    public record Peak(double height, double time, Shape shape) {}

    /** How well a peak's shape fixes its time. */
    public enum Shape {
        SHARP,
        /** The steps' errors may move the time by 0.1% or more: the top is nearly flat, or another is nearly as high. */
        SHALLOW,
        /** The formula, or the tops of its waves, creep up to the height and stay there, so the tolerance decides the time. */
        PLATEAU
    }

    public double[] state() {
        return last.state;
    }

    /** With the steps of an attempt that lost a trace added to its own, and the trace's trough counted. */
    public Solution after(Solution attempt) {
        return new Solution(
                failure,
                last,
                integrals,
                peaks,
                findings,
                samples,
                steps + attempt.steps,
                Math.max(waves, 1),
                underflowTime);
    }

    public Solution failed(Failure cause) {
        return new Solution(Optional.of(cause), last, integrals, peaks, findings, samples, steps, waves, underflowTime);
    }
}
