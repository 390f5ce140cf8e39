package episweep.numerics.jump.simulation;

import static episweep.numerics.jump.simulation.CompiledJumps.NONE;

import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Failure.Kind;
import episweep.numerics.random.DiscreteVariates;
import episweep.numerics.random.Ziggurat;
import java.util.Arrays;

/**
 * Advances one run by many jumps at a time.
 *
 * <p>As in Cao, Gillespie and Petzold (2006), a jump that changes a small count is <i>critical</i> and happens singly, and
 * exact steps are taken where a leap would hold few jumps. The leap itself is the weak trapezoidal method (Anderson and
 * Koyama, 2012): Poisson counts at the rates a(x) for half of it, and at 2·a(x½) − a(x) for the other half. Means and
 * variances are then of second order, where plain leaps would slow an exponential growth by a few per cent.
 */
final class TauLeaping {
    /**
     * The share of a live count that may leave it, or enter it, in one leap. A limit on the net change would allow leaps
     * near an equilibrium that are longer than the time it takes to return there.
     */
    private static final double TURNOVER = 0.05;

    /** The share by which time alone may change a rate in one leap. It is less, since a wave's crest allows long leaps. */
    static final double FORCING_CHANGE = 0.01;

    /**
     * A rare jump may vary much within a window, as at the foot of a pulse. If its floor is below this share of its ceiling, no
     * straight line stands for its rate, and it happens singly.
     */
    private static final double STEADY = 0.9;

    /** The share of a gap that one leap may close. */
    private static final double CLOSING = 0.1;

    /** Below this many, even one jump is more than the turnover allows. */
    private static final double CRITICAL_COUNT = 1 / TURNOVER;

    /** A leap costs about as much as this many exact steps. */
    static final double LEAST_JUMPS = 8;

    /** How many exact steps are taken before a leap is considered again. */
    private static final int EXACT_STEPS = 32;

    /** Candidates for a critical jump arrive at this multiple of its ceiling, since its rate may grow during the leap. */
    private static final double HEADROOM = 1.25;

    /** No leap is longer than this share of the run, so that even a process of constant rates has a course to record. */
    private static final double LONGEST = 0.01;

    private final CompiledJumps process;
    private final LeapLimits limits;
    private final JumpRun run;
    private final Leap leap;

    /** For each jump its ceiling, in one of these two arrays, and 0 in the other. */
    private final double[] leaping;

    private final double[] critical;

    private final double[] inflow;
    private final double[] outflow;
    private final double[] withdrawn;
    private final double[] gaps;
    private int exactSteps;

    /** How many jumps the leaps have held. */
    private double leapt;

    TauLeaping(CompiledJumps process, LeapLimits limits, JumpRun run) {
        this.process = process;
        this.limits = limits;
        this.run = run;
        leap = new Leap(process);
        leaping = new double[process.jumps];
        critical = new double[process.jumps];
        inflow = new double[process.counts];
        outflow = new double[process.counts];
        withdrawn = new double[process.counts];
        gaps = new double[limits.gaps.size()];
    }

    /** About how many steps the direct method would have taken so far. */
    double exactWork() {
        return leapt + (double) run.steps;
    }

    /** Makes one leap, or one exact step. */
    void step() {
        if (exactSteps > 0) {
            exactSteps--;
            run.step();
            return;
        }
        run.openWindow();
        double total = run.refreshBounds();
        double leapingTotal = classify();
        double criticalTotal = HEADROOM * Math.max(0, total - leapingTotal);
        double length = Math.min(longest(), run.horizon() - run.time);
        if (leapingTotal * Math.min(length, 1 / criticalTotal) < LEAST_JUMPS) {
            exactSteps = EXACT_STEPS;
            return;
        }
        run.steps++;
        double candidate = run.time + Ziggurat.exponential(run.random.nextBits()) / criticalTotal;
        double wanted = Math.min(run.time + length, candidate);
        double limit = run.limit(wanted);
        double end = Math.min(wanted, limit);
        while (end > run.time && !drawLeap(end)) {
            end = run.time + (end - run.time) / 2;
        }
        if (end > run.time) {
            run.recorder.cross(leap);
        }
        if (end == limit) {
            run.reach(limit);
            return;
        }
        run.time = end;
        run.settle();
        if (end == candidate) {
            attemptCritical(run.random.nextUniform() * criticalTotal);
        }
    }

    /** Sorts the jumps, finds the flows through the counts that matter, and returns the total rate of those that leap. */
    private double classify() {
        Arrays.fill(inflow, 0);
        Arrays.fill(outflow, 0);
        double total = 0;
        for (int j = 0; j < process.jumps; j++) {
            int[] changed = process.changed[j];
            int[] amounts = process.amounts[j];
            boolean mayReverse = run.bounds[process.jumps + j] < 0;
            boolean single = !mayReverse && run.bounds[process.jumps + j] < STEADY * run.bounds[j];
            for (int k = 0; k < changed.length; k++) {
                single |= (mayReverse || limits.live[changed[k]])
                        && run.values[changed[k]] < CRITICAL_COUNT * Math.abs(amounts[k]);
            }
            critical[j] = single ? run.bounds[j] : 0;
            leaping[j] = single ? 0 : run.bounds[j];
            total += leaping[j];
            for (int k = 0; k < changed.length; k++) {
                if (mayReverse || limits.live[changed[k]]) {
                    (amounts[k] > 0 ? inflow : outflow)[changed[k]] += leaping[j] * Math.abs(amounts[k]);
                }
            }
        }
        return total;
    }

    private double longest() {
        double length = LONGEST * process.problem.end();
        for (int i = 0; i < process.counts; i++) {
            double flow = Math.max(inflow[i], outflow[i]);
            if (flow * length > TURNOVER * run.values[i]) {
                length = TURNOVER * run.values[i] / flow;
            }
        }
        limits.gaps.evaluate(run.time, run.values, leaping, gaps);
        for (int g = 0; g < gaps.length; g += 2) {
            if (gaps[g + 1] * length > CLOSING * Math.abs(gaps[g])) {
                length = CLOSING * Math.abs(gaps[g]) / gaps[g + 1];
            }
        }
        return length;
    }

    /**
     * Leaps to a time. It gives up and returns false if more would leave a count than it held, which happens less than
     * once in 10¹⁵ leaps. No exit is cut short to fit, so competing exits keep their shares.
     */
    private boolean drawLeap(double end) {
        double half = (end - run.time) / 2;
        leap.begin(run.time, end, run.values);
        Arrays.fill(withdrawn, 0);
        process.rates.get().evaluate(run.time, run.values, NONE, leap.firstRates);
        if (drawHalf(leap.firstRates, half)) {
            process.rates.get().evaluate(run.time + half, run.values, NONE, leap.lastRates);
            for (int j = 0; j < process.jumps; j++) {
                double midway = leap.lastRates[j];
                double extrapolated = 2 * midway - leap.firstRates[j];
                leap.lastRates[j] = extrapolated * midway <= 0 ? 0 : extrapolated;
            }
            if (drawHalf(leap.lastRates, half)) {
                return true;
            }
        }
        System.arraycopy(leap.before, 0, run.values, 0, process.counts);
        return false;
    }

    private boolean drawHalf(double[] rates, double length) {
        boolean possible = true;
        for (int j = 0; j < process.jumps; j++) {
            if (leaping[j] == 0) {
                continue;
            } else if (!Double.isFinite(rates[j])) {
                throw new Failure.Found(Kind.RATE_NOT_FINITE, j);
            }
            double number = DiscreteVariates.poisson(Math.abs(rates[j]) * length, run.random);
            double firings = Math.copySign(number, rates[j]);
            leapt += number;
            leap.firings[j] += firings;
            process.apply(j, firings, run.values);
            for (int k = 0; k < process.changed[j].length; k++) {
                int count = process.changed[j][k];
                withdrawn[count] += Math.max(0, -firings * process.amounts[j][k]);
                possible &= withdrawn[count] <= leap.before[count];
                if (run.values[count] >= JumpRun.LARGEST_COUNT) {
                    throw new Failure.Found(Kind.NOT_FINITE, count);
                }
            }
        }
        return possible;
    }

    private void attemptCritical(double mark) {
        double below = 0;
        for (int j = 0; j < process.jumps; j++) {
            if (mark < below + HEADROOM * critical[j]) {
                run.attempt(j, mark - below);
                return;
            }
            below += HEADROOM * critical[j];
        }
    }
}
