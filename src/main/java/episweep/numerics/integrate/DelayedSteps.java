package episweep.numerics.integrate;

import episweep.numerics.integrate.RunState.Next;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run with delays to its end, by the Dormand–Prince pair and, once it turns stiff, by {@link Rosenbrock}. A
 * step that is longer than a lag reads its own polynomial, and is repeated until that stops changing.
 */
final class DelayedSteps {
    private static final int STEPS_BETWEEN_CHECKS = 500;
    private static final int MOST_REPEATS = 10;

    /** In tolerances. What is left has the same sign step after step, so it must be well below 1. */
    private static final double SETTLED = 0.02;

    private final RunState course;
    private final Equations equations;
    private final History history;
    private final double[][] slopes;
    private final double[] floors;
    private Step step;
    private @Nullable Rosenbrock stiff;

    DelayedSteps(RunState course, History history) {
        this.course = course;
        this.history = history;
        equations = course.equations;
        slopes = new double[Tableau.STAGES][equations.size];
        slopes[0] = course.slope;
        floors = new double[equations.size];
        step = new Step(equations.size);
        step.history = history;
    }

    /** Takes the course from where it stands to its end. */
    void finish() {
        boolean rejected = false;
        int nextCheck = STEPS_BETWEEN_CHECKS;
        while (course.canContinue()) {
            double wish = course.stride;
            double reach = Math.min(wish, Math.max(history.horizon() - course.time, 0x1p-30 * course.time));
            double end = course.time + 1.01 * reach >= course.stop ? course.stop : course.time + reach;
            double error = attempt(end);
            course.steps++;
            // Exponents of 3/16 and 1/4, which square roots give exactly.
            double root = Math.sqrt(Math.sqrt(error));
            double wanted = StepControl.SAFETY / (stiff == null ? root / Math.sqrt(Math.sqrt(root)) : root);
            double factor = error == 0 ? 6 : error < 1e8 ? wanted : 0;
            double proposed = (end - course.time) * Math.max(0.2, Math.min(factor, rejected ? 1 : 6));
            rejected = !(error <= 1);
            boolean cutShort = !rejected && end == course.stop;
            course.stride = Math.min(cutShort ? Math.max(proposed, wish) : proposed, course.longestStep);
            if (!rejected && !accept()) {
                return;
            }
            if (stiff == null && course.steps >= nextCheck) {
                nextCheck = course.steps + STEPS_BETWEEN_CHECKS;
                if (Stiffness.holdsBack(course)) {
                    stiff = new Rosenbrock(course);
                    step = stiff.step();
                    step.history = history;
                }
            }
        }
    }

    /** Makes a step, and returns its error over the tolerance. */
    double attempt(double end) {
        boolean overlaps = history.overlaps(end - course.time);
        history.guess(overlaps ? end - course.time : 0);
        double before = Double.POSITIVE_INFINITY;
        for (int repeat = 0; repeat < MOST_REPEATS; repeat++) {
            double error = stiff == null ? explicit(end) : stiff.attempt(end);
            if (stiff != null) {
                equations.floors.evaluate(end, step.to, course.parameters, floors);
            }
            double mismatch = overlaps ? history.mismatch(step, floors) : 0;
            if (mismatch <= SETTLED) {
                return stiff == null || !(error <= 1) ? error : Math.max(error, stiff.errorWithin());
            }
            if (!(mismatch < before || repeat == 1)) {
                break;
            }
            before = mismatch;
            history.suppose(step);
        }
        return 40;
    }

    /** Hands the last attempt to the course. False if the run is over. */
    boolean accept() {
        history.keep(step);
        Next next = course.advance(step);
        if (next == Next.CONTINUE) {
            System.arraycopy(slopes[Tableau.STAGES - 1], 0, course.slope, 0, equations.size);
        }
        return next != Next.DONE;
    }

    private double explicit(double end) {
        int size = equations.size;
        double h = end - course.time;
        step.start = course.time;
        step.end = end;
        System.arraycopy(course.state, 0, step.from, 0, size);
        for (int s = 1; s < Tableau.STAGES; s++) {
            // No rate depends on an integral, so those need only the last stage.
            int count = s == Tableau.STAGES - 1 ? size : history.first;
            for (int i = 0; i < count; i++) {
                step.to[i] = step.from[i] + h * combined(Tableau.WEIGHTS[s], i);
            }
            double time = Tableau.NODES[s] == 1 ? end : step.start + Tableau.NODES[s] * h;
            history.fill(time, step.to);
            equations.rates.evaluate(time, step.to, course.parameters, slopes[s]);
        }
        equations.floors.evaluate(end, step.to, course.parameters, floors);
        boolean cornered = h < LaneStep.CORNERED * step.start;
        double sum = 0;
        for (int i = 0; i < size; i++) {
            if (!history.holds(i)) {
                step.fit(i, slopes[0][i], slopes[Tableau.STAGES - 1][i], combined(Tableau.DENSE, i));
                double larger = Math.max(Math.abs(step.from[i]), Math.abs(step.to[i]));
                double floor = cornered ? course.absoluteTolerance : floors[i];
                double ratio =
                        h * combined(Tableau.ERROR, i) / (floor + equations.problem.relativeTolerance() * larger);
                sum += ratio * ratio;
            }
        }
        return Math.sqrt(sum / StepControl.divisor(size - equations.variables + history.first));
    }

    private double combined(double[] weights, int i) {
        double sum = 0;
        for (int s = 0; s < weights.length; s++) {
            sum += weights[s] * slopes[s][i];
        }
        return sum;
    }
}
