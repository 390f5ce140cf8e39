package episweep.numerics.integrate;

import episweep.numerics.integrate.RunState.Next;
import episweep.numerics.linear.Lu;

/** Rodas, the stiffly accurate Rosenbrock method of order 4(3) (Hairer and Wanner, 1996, IV.7 and VI.4). */
final class Rosenbrock {
    private static final int STAGES = 6;
    private static final double GAMMA = 0.25;
    private static final double[] NODES = {0, 0.386, 0.21, 0.63, 1, 1};
    private static final double[] TIME_WEIGHTS = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
    private static final double[][] STATE_WEIGHTS = {
        {},
        {1.544},
        {0.9466785280815826, 0.2557011698983284},
        {3.314825187068521, 2.896124015972201, 0.9986419139977817},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1}
    };
    private static final double[][] COUPLING = {
        {},
        {-5.6688},
        {-2.430093356833875, -0.2063599157091915},
        {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
        {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
        {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}
    };
    private static final double[] DENSE_SECOND = {
        10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662
    };
    private static final double[] DENSE_THIRD = {
        -0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872
    };

    private final RunState course;
    private final Equations equations;
    private final int n;
    private final int size;
    private final Lu lu;
    private final Step step;
    private final double[] jacobian;
    private final double[] floors;
    private final double[] scale;
    private final double[][] increments;

    Rosenbrock(RunState course) {
        this.course = course;
        equations = course.equations;
        n = equations.variables;
        size = equations.size;
        lu = new Lu(size);
        step = new Step(size);
        jacobian = new double[size * (n + 1)];
        floors = new double[size];
        scale = new double[size];
        increments = new double[STAGES][size];
    }

    /** Takes the course from where it stands to its end. */
    void finish() {
        boolean rejected = false;
        while (course.canContinue()) {
            double wish = course.stride;
            boolean lands = course.time + 1.01 * wish >= course.stop;
            double error = attempt(lands ? course.stop : course.time + wish);
            course.steps++;
            double factor = error < 1e8 ? StepControl.SAFETY / Math.sqrt(Math.sqrt(error)) : 0;
            double proposed = (step.end - step.start) * Math.max(0.2, Math.min(factor, rejected ? 1 : 6));
            rejected = !(error <= 1);
            course.stride = Math.min(lands && !rejected ? Math.max(proposed, wish) : proposed, course.longestStep);
            if (!rejected && course.advance(step) == Next.DONE) {
                return;
            }
        }
    }

    /** Fills {@link #step()}, and returns its error over the tolerance. */
    double attempt(double end) {
        step.start = course.time;
        step.end = end;
        double h = end - course.time;
        System.arraycopy(course.state, 0, step.from, 0, size);
        if (!factor(h)) {
            return Double.NaN;
        }
        for (int s = 0; s < STAGES; s++) {
            double[] u = increments[s];
            for (int i = 0; i < size; i++) {
                step.to[i] = step.from[i] + combined(STATE_WEIGHTS[s], i);
            }
            course.recall(step.start + NODES[s] * h, step.to);
            equations.rates.evaluate(step.start + NODES[s] * h, step.to, course.parameters, u);
            for (int i = 0; i < size; i++) {
                u[i] = (u[i] + combined(COUPLING[s], i) / h + h * TIME_WEIGHTS[s] * jacobian[i * (n + 1) + n])
                        / scale[i];
            }
            lu.solve(u);
            for (int i = 0; i < size; i++) {
                u[i] *= scale[i];
            }
        }
        double[] last = increments[STAGES - 1];
        for (int i = 0; i < size; i++) {
            step.to[i] += last[i];
            step.second[i] = combined(DENSE_SECOND, i);
            step.third[i] = combined(DENSE_THIRD, i);
        }
        equations.floors.evaluate(end, step.to, course.parameters, floors);
        double sum = 0;
        for (int i = 0; i < size; i++) {
            double floor = h < LaneStep.CORNERED * step.start ? course.absoluteTolerance : floors[i];
            double larger = Math.max(Math.abs(step.from[i]), Math.abs(step.to[i]));
            double ratio = last[i] / (floor + equations.problem.relativeTolerance() * larger);
            sum += ratio * ratio;
        }
        return Math.sqrt(sum / StepControl.divisor(size));
    }

    /**
     * The error of the last attempt's polynomial inside the step, over the tolerance, from its defect. A fast variable
     * is right at the end of a step however long, but a delay reads it anywhere.
     */
    double errorWithin() {
        double time = step.start + 0.4 * (step.end - step.start);
        double[] within = new double[size];
        step.values(time, within);
        double[] defect = equations.rates.evaluate(time, within, course.parameters);
        for (int i = 0; i < size; i++) {
            boolean delayed = course.history != null && course.history.holds(i);
            defect[i] = delayed ? 0 : (defect[i] - step.slope(i, time)) / scale[i];
        }
        lu.solve(defect);
        boolean cornered = step.end - step.start < LaneStep.CORNERED * step.start;
        double most = 0;
        for (int i = 0; i < n; i++) {
            double floor = cornered ? course.absoluteTolerance : floors[i];
            double larger = Math.max(Math.abs(step.from[i]), Math.abs(step.to[i]));
            most = Math.max(
                    most, Math.abs(defect[i] * scale[i]) / (floor + equations.problem.relativeTolerance() * larger));
        }
        return most;
    }

    Step step() {
        return step;
    }

    /** Factors 1/(γh) − J in units of each unknown's size, so that rounding in the large cannot swamp the tiny. */
    private boolean factor(double h) {
        course.linearise(jacobian);
        equations.rates.evaluate(step.start, step.from, course.parameters, course.slope);
        equations.floors.evaluate(step.start, step.from, course.parameters, floors);
        for (int i = 0; i < size; i++) {
            scale[i] = Math.abs(step.from[i]) + floors[i] + 1e-6 * h * Math.abs(course.slope[i]);
        }
        double[] matrix = lu.matrix();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                int at = i * (n + 1) + j;
                // An infinite slope, as of a root at zero, is left out: the error estimate still holds the step.
                boolean counts = j < n && Double.isFinite(jacobian[at]);
                matrix[i * size + j] = counts ? -jacobian[at] * scale[j] / scale[i] : 0;
            }
            matrix[i * size + i] += 1 / (GAMMA * h);
        }
        return lu.factor(size);
    }

    private double combined(double[] weights, int i) {
        double sum = 0;
        for (int s = 0; s < weights.length; s++) {
            sum += weights[s] * increments[s][i];
        }
        return sum;
    }
}
