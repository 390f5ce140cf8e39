package episweep.numerics.jump;

import episweep.numerics.integrate.Failure;
import java.util.List;
import java.util.Optional;

/**
 * What was recorded of one realisation. Of a failed one, only the samples mean anything.
 *
 * @param failure its culprit is a count, except that it is a jump for a rate that is not finite, and an event where the
 *     kind says so. Its diagnostics are the counts and then the parameters.
 * @param samples one for each sample time that the path reached
 * @param probes NaN for one whose time lies outside the run
 * @param peaks −∞ for a formula that was never defined
 * @param peakTimes when each peak was first reached
 * @param firstHeld when each condition first held, or NaN
 * @param heldSince since when each condition has held without a break, or NaN if it does not hold at the end
 * @param steps the candidates, stops and leaps that it took
 */
@SuppressWarnings("ArrayRecordComponent") // Paths are never compared.
public record SamplePath(
        Optional<Failure> failure,
        Moment last,
        List<Moment> samples,
        double[] probes,
        double[] peaks,
        double[] peakTimes,
        double[] firstHeld,
        double[] heldSince,
        long steps) {

    /** The path at one time, after any event of that time. The tallies are counted from time 0. */
    public record Moment(double time, double[] counts, double[] readings, double[] tallies) {}
}
