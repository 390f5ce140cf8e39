package episweep.numerics.jump.simulation;

import static episweep.numerics.jump.simulation.CompiledJumps.NONE;

import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.events.Events;
import episweep.numerics.jump.SamplePath;
import episweep.numerics.random.SplitMix;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Records one run. It only reads the run's values, and has its own random numbers, so it never changes the path. */
final class PathRecorder {
    /** Halvings that locate the time within a leap at which a condition turned true, to a billionth of the leap. */
    private static final int HALVINGS = 30;

    final double[] peaks;
    final double[] peakTimes;
    final double[] tallies;
    final SwitchTimes cuts;

    private final CompiledRecording asked;
    private final double[] values;
    private final SplitMix random;
    private final double[] firstHeld;
    private final double[] heldSince;

    /** The followed formulas, as they were when last looked at. */
    private final double[] seen;

    private final double[] weights;
    private final Sampler sampler;

    PathRecorder(CompiledJumps process, CompiledRecording asked, Searches searches, double[] values, SplitMix random) {
        this.asked = asked;
        this.values = values;
        this.random = random;
        cuts = new SwitchTimes(searches.cuts());
        peaks = filled(asked.peaks, Double.NEGATIVE_INFINITY);
        peakTimes = filled(asked.peaks, Double.NaN);
        firstHeld = filled(asked.conditions, Double.NaN);
        heldSince = filled(asked.conditions, Double.NaN);
        tallies = new double[asked.tallies];
        seen = new double[asked.followed.size()];
        weights = new double[asked.weights.size()];
        sampler = new Sampler(process, asked, values);
    }

    /** The time of the next sample, or infinity. */
    double nextSample() {
        return sampler.next;
    }

    /** Looks at the values as they now are. Looking twice does no harm. */
    void observe(double time) {
        look(time, values);
        note(time, true);
    }

    /** Follows the run through a time in which no count changes. */
    void hold(double from, double to) {
        if (asked.anyTimed || sampler.next < to) {
            follow(from, to, null);
        } else if (asked.integrates) {
            for (int k = 0; k < tallies.length; k++) {
                tallies[k] += seen[asked.firstIntegrand() + k] * (to - from);
            }
        }
    }

    /** Counts a jump that is about to happen forwards (1) or backwards (−1). */
    void count(int jump, double direction, double time) {
        if (asked.weighted[jump]) {
            asked.weights.evaluate(time, values, NONE, weights);
            weigh(jump, direction, tallies);
        }
    }

    /** Follows the run through a leap that it has just made. */
    void cross(Leap leap) {
        look(leap.to, values);
        for (int k = 0; k < firstHeld.length; k++) {
            if (Double.isNaN(firstHeld[k]) && !asked.timed[asked.peaks + k] && seen[asked.peaks + k] != 0) {
                firstHeld[k] = crossing(asked.peaks + k, leap);
            }
        }
        follow(leap.from, leap.to, leap);
        weigh(leap, leap.firings, leap.to, tallies);
    }

    SamplePath finish(double time, long steps, Optional<Failure> failure) {
        while (failure.isEmpty() && sampler.next <= time) {
            sampler.take(values, tallies.clone());
        }
        return new SamplePath(
                failure,
                sampler.moment(time, values, tallies),
                sampler.samples,
                sampler.probes,
                peaks,
                peakTimes,
                firstHeld,
                heldSince,
                steps);
    }

    /** Takes the samples, the integrals and whatever changes with time, in pieces between the cuts. */
    private void follow(double from, double to, @Nullable Leap leap) {
        double[] atStart = leap == null ? values : leap.before;
        for (double start = from; start < to; ) {
            double end = Math.min(to, cuts.nextFixed(start, atStart));
            end = Math.min(end, cuts.nextMoving(start, end, atStart));
            // A sample that rounding puts just before a stop belongs after that stop's events.
            while (sampler.next < end - Events.timeTolerance(end)) {
                sample(start, Math.max(start, sampler.next), leap);
            }
            integrate(start, end, leap, tallies);
            if (asked.anyTimed) {
                double[] then = leap == null ? values : leap.expected(end);
                look(Math.nextDown(end), then);
                note(end, false);
                if (end < to) {
                    look(end, then);
                    note(end, false);
                }
            }
            start = end;
        }
    }

    private void sample(double start, double time, @Nullable Leap leap) {
        double[] sums = tallies.clone();
        integrate(start, time, leap, sums);
        if (leap == null) {
            sampler.take(values, sums);
        } else {
            sampler.take(leap.drawn(time, random), sums);
            weigh(leap, leap.drawnFirings, time, sums);
        }
    }

    /** Evaluates the followed formulas into {@link #seen}. */
    private void look(double time, double[] then) {
        asked.followed.evaluate(time, gauged(time, then), NONE, seen);
    }

    private double[] followed(double time, @Nullable Leap leap) {
        return asked.followed.evaluate(time, gauged(time, leap == null ? values : leap.expected(time)), NONE);
    }

    private double[] gauged(double time, double[] then) {
        return asked.followsGauge ? sampler.gauged(time, then) : then;
    }

    private void integrate(double from, double to, @Nullable Leap leap, double[] sums) {
        if (!asked.integrates) {
            return;
        }
        int first = asked.firstIntegrand();
        double[] areas = NONE;
        if (leap != null || asked.integratesTimed) {
            LobattoRule rule =
                    new LobattoRule(time -> Arrays.copyOfRange(followed(time, leap), first, seen.length), sums.length);
            areas = asked.integratesTimed ? rule.adaptive(from, to) : rule.once(from, to);
        }
        for (int k = 0; k < sums.length; k++) {
            sums[k] += leap != null || asked.timed[first + k] ? areas[k] : seen[first + k] * (to - from);
        }
    }

    /** Takes what was just seen into the peaks and the conditions: all of them, or those that depend on time. */
    private void note(double time, boolean all) {
        for (int k = 0; k < peaks.length; k++) {
            if (seen[k] > peaks[k] && (all || asked.timed[k])) {
                peaks[k] = seen[k];
                peakTimes[k] = time;
            }
        }
        for (int k = 0; k < firstHeld.length; k++) {
            int place = peaks.length + k;
            if (!all && !asked.timed[place]) {
                continue;
            }
            if (seen[place] == 0) {
                heldSince[k] = Double.NaN;
            } else if (Double.isNaN(heldSince[k])) {
                heldSince[k] = time;
                firstHeld[k] = Double.isNaN(firstHeld[k]) ? time : firstHeld[k];
            }
        }
    }

    /** Adds the weights of a leap's firings up to a time, as they are midway there. */
    private void weigh(Leap leap, double[] firings, double until, double[] sums) {
        if (weights.length > 0) {
            double middle = (leap.from + until) / 2;
            asked.weights.evaluate(middle, gauged(middle, leap.expected(middle)), NONE, weights);
            for (int j = 0; j < firings.length; j++) {
                if (firings[j] != 0) {
                    weigh(j, firings[j], sums);
                }
            }
        }
    }

    private void weigh(int jump, double firings, double[] sums) {
        int[] places = asked.weightPlaces[jump];
        for (int k = 0; k < places.length; k++) {
            if (places[k] >= 0) {
                sums[k] += firings * weights[places[k]];
            }
        }
    }

    private double crossing(int place, Leap leap) {
        double fails = leap.from;
        double holds = leap.to;
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (fails + holds) / 2;
            if (followed(middle, leap)[place] != 0) {
                holds = middle;
            } else {
                fails = middle;
            }
        }
        return holds;
    }

    private static double[] filled(int size, double value) {
        double[] array = new double[size];
        Arrays.fill(array, value);
        return array;
    }
}
