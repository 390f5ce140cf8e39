package episweep.numerics.integrate.delay;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.step.ErrorNorm;
import episweep.numerics.integrate.step.Stepper;

/** Steps a run with delays. A step that is longer than a lag reads its own polynomial, and is repeated until that settles. */
record DelayStepper(DelayRun run, Stepper method, ErrorNorm.OfRun norm) implements Stepper {
    private static final int MOST_REPEATS = 10;

    /** In tolerances. What is left has the same sign step after step, so it must be well below 1. */
    private static final double SETTLED = 0.02;

    /** The squared error given to a step that does not settle, on which the controller halves it. */
    private static final double UNSETTLED_ERROR = 1000;

    /** A step that exceeds a lag by no more than this share, which is rounding, does not overlap itself. */
    private static final double ROUNDING = 1e-12;

    @Override
    public DenseOutput step() {
        return method.step();
    }

    @Override
    public double attempt(double end) {
        boolean overlaps = false;
        for (double lag : run.lags) {
            overlaps |= lag > 0 && lag * (1 + ROUNDING) < end - run.time;
        }
        run.history.guess(run.time, overlaps ? end - run.time : 0, run.state);
        double before = Double.POSITIVE_INFINITY;
        for (int repeat = 0; repeat < MOST_REPEATS; repeat++) {
            double error = method.attempt(end);
            double mismatch = overlaps ? mismatch(step()) : 0;
            if (mismatch <= SETTLED) {
                // A delay reads a step anywhere, not only at its end.
                return error <= 1 ? Math.max(error, method.interiorError()) : error;
            } else if (!(mismatch < before || repeat == 1)) {
                break;
            }
            before = mismatch;
            run.history.suppose(step());
        }
        return UNSETTLED_ERROR;
    }

    @Override
    public void continueFromEnd() {
        method.continueFromEnd();
    }

    /** The most by which a step differs from what was supposed of it, in tolerances. */
    private double mismatch(DenseOutput step) {
        double[] tolerances = norm.tolerances(step);
        double middle = step.start + step.length() / 2;
        double most = 0;
        for (int k = 0; k < run.sources.length; k++) {
            int i = run.sources[k];
            if (run.lags[k] > 0 && run.lags[k] < step.length()) {
                double inside = Math.abs(step.value(i, middle) - run.history.supposed(k, middle));
                double atEnd = Math.abs(step.to[i] - run.history.supposed(k, step.end));
                most = Math.max(most, Math.max(inside, atEnd) / tolerances[i]);
            }
        }
        return most;
    }
}
