package episweep.numerics.jump.simulation;

import static episweep.numerics.jump.simulation.CompiledJumps.NONE;

import episweep.numerics.jump.JumpProblem.Meter;
import episweep.numerics.jump.SamplePath.Moment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Takes one run's samples and probes, in the order of their times. */
final class Sampler {
    final List<Moment> samples = new ArrayList<>();
    final double[] probes;

    /** The time of the next sample or probe, or infinity. */
    double next;

    private final int counts;
    private final CompiledRecording asked;
    private final Optional<Meter> meter;

    /** NaN once a probe is taken. */
    private final double[] probeTimes;

    /** The values are those at the start. */
    Sampler(CompiledJumps process, CompiledRecording asked, double[] values) {
        this.asked = asked;
        counts = process.counts;
        meter = process.problem.recording().gauge().map(gauge -> gauge.meters().get());
        probeTimes = asked.probeTimes.evaluate(0, values, NONE);
        probes = new double[probeTimes.length];
        Arrays.fill(probes, Double.NaN);
        findNext();
    }

    /** Takes all that is due at the {@link #next} time, from the values and the tallies of that time. */
    void take(double[] values, double[] tallies) {
        if (nextSampleTime() == next) {
            samples.add(moment(next, values, tallies));
        }
        for (int k = 0; k < probes.length; k++) {
            if (probeTimes[k] == next) {
                probes[k] = asked.probes.evaluate(next, gauged(next, values), NONE)[k];
                probeTimes[k] = Double.NaN;
            }
        }
        findNext();
    }

    Moment moment(double time, double[] values, double[] tallies) {
        return new Moment(
                time,
                Arrays.copyOf(values, counts),
                asked.readings.evaluate(time, gauged(time, values), NONE),
                tallies);
    }

    /** The same array, with any gauge read into its last place. */
    double[] gauged(double time, double[] values) {
        if (meter.isPresent()) {
            values[values.length - 1] = meter.get().read(time, values);
        }
        return values;
    }

    private void findNext() {
        next = nextSampleTime();
        for (double time : probeTimes) {
            next = time >= 0 ? Math.min(next, time) : next;
        }
    }

    private double nextSampleTime() {
        return samples.size() < asked.sampleTimes.length ? asked.sampleTimes[samples.size()] : Double.POSITIVE_INFINITY;
    }
}
