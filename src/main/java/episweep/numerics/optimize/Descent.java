package episweep.numerics.optimize;

import episweep.numerics.linear.Vectors;
import episweep.numerics.optimize.Objective.Loss;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One descent of {@link GaussNewton}. It says which points it wants next, and is then given their outputs. */
final class Descent {
    /**
     * The step of a forward difference. An adaptive solver's error changes smoothly with the parameters except where a
     * step's acceptance flips, and two points this close seldom lie on different sides of that.
     */
    private static final double DIFFERENCE = 1e-6;

    private static final double FIRST_RADIUS = 1;
    private static final double LARGEST_RADIUS = 4;
    private static final double SMALLEST_RADIUS = 1e-9;

    /** The region shrinks if a step gains less than the first share of its promise, and grows above the second. */
    private static final double POOR = 0.25;

    private static final double GOOD = 0.7;

    /** A step that gains less than this is near enough to the minimum for a secant to show the true curvature. */
    private static final double NEAR = 1;

    private static final int MOST_STEPS = 300;

    /** A descent is creeping, and ends, if so many steps together gain less than so many times its precision. */
    private static final int CREEPING_STEPS = 10;

    private static final double CREEPING_GAIN = 30;

    private enum Phase {
        TRIAL,
        /** A poor trial is made again, bent to follow a curved valley. */
        CORRECTION,
        DIFFERENCES,
        /** For the coordinates whose forward difference failed. */
        REVERSED_DIFFERENCES,
        OVER
    }

    private final Objective objective;
    private final SearchBox box;
    private final int[] free;
    private final double precision;

    /** The value after each step that was tried. */
    private final double[] history = new double[MOST_STEPS];

    /** For each coordinate, the derivative of each output; empty where it is held or cannot be found. */
    private final double[][] jacobian;

    private Phase phase = Phase.TRIAL;
    private double[] point;
    private double[] trial;
    private double[] outputs = new double[0];
    private Loss loss = new Loss(Double.POSITIVE_INFINITY, outputs, outputs);
    private QuadraticModel plain;
    private QuadraticModel model;
    private int[] differenced = new int[0];
    private double[] step;
    private double radius = FIRST_RADIUS;
    private boolean usesSecant;
    private int steps;

    Descent(Objective objective, SearchBox box, double[] start, int held, double precision) {
        this.objective = objective;
        this.box = box;
        this.precision = precision;
        int size = box.size();
        free = IntStream.range(0, size).filter(j -> j != held).toArray();
        jacobian = new double[size][0];
        point = box.clamp(start);
        trial = point;
        step = new double[size];
        plain = new QuadraticModel(new double[size], new double[size][size]);
        model = plain;
    }

    boolean isOver() {
        return phase == Phase.OVER;
    }

    Minimum minimum() {
        return new Minimum(point, loss.value(), plain.gradient(), plain.curvature());
    }

    List<double[]> wanted() {
        if (phase == Phase.TRIAL || phase == Phase.CORRECTION) {
            return List.of(trial);
        }
        return Arrays.stream(differenced)
                .mapToObj(j -> {
                    double[] moved = point.clone();
                    moved[j] += difference(j);
                    return moved;
                })
                .toList();
    }

    private double difference(int axis) {
        double size = Math.min(DIFFERENCE, (box.high(axis) - box.low(axis)) / 2);
        boolean up =
                phase == Phase.DIFFERENCES ? point[axis] + size <= box.high(axis) : point[axis] - size < box.low(axis);
        return up ? size : -size;
    }

    /** Takes the outputs at the points that it {@link #wanted}. */
    void take(List<Optional<double[]>> answers) {
        if (phase == Phase.TRIAL || phase == Phase.CORRECTION) {
            judge(answers.get(0));
            return;
        }
        for (int k = 0; k < differenced.length; k++) {
            double size = difference(differenced[k]);
            double[] moved = answers.get(k).orElse(new double[0]);
            double[] column = new double[moved.length];
            for (int i = 0; i < column.length; i++) {
                column[i] = (moved[i] - outputs[i]) / size;
            }
            jacobian[differenced[k]] = column;
        }
        differenced = Arrays.stream(free).filter(j -> jacobian[j].length == 0).toArray();
        if (differenced.length > 0 && phase == Phase.DIFFERENCES) {
            phase = Phase.REVERSED_DIFFERENCES;
        } else {
            linearize();
            propose();
        }
    }

    private void judge(Optional<double[]> answer) {
        Optional<Loss> found = answer.map(objective::loss).filter(there -> Double.isFinite(there.value()));
        double gain = found.map(there -> loss.value() - there.value()).orElse(Double.NEGATIVE_INFINITY);
        if (outputs.length == 0 && found.isEmpty()) {
            phase = Phase.OVER;
            return;
        }
        if (outputs.length > 0) {
            double share = gain / -model.change(step);
            if (share < POOR && phase == Phase.TRIAL && found.isPresent() && correct(answer.orElseThrow())) {
                return;
            }
            double length = QuadraticModel.length(step);
            if (share < POOR) {
                radius = length / (gain > 0 ? 2 : 4);
            } else if (share > GOOD) {
                radius = Math.min(LARGEST_RADIUS, Math.max(radius, 2 * length));
            }
            usesSecant = phase == Phase.TRIAL && gain < NEAR && Math.abs(gain / -plain.change(step) - 1) > POOR;
        }
        if (gain > 0) {
            Arrays.setAll(step, j -> trial[j] - point[j]);
            point = trial;
            outputs = answer.orElseThrow();
            loss = found.orElseThrow();
            differenced = free;
            phase = Phase.DIFFERENCES;
        } else {
            model = plain;
            propose();
        }
    }

    /**
     * The second-order correction (Fletcher, Practical Methods of Optimization, §14.4): the step is chosen again, as if
     * the outputs were off by as much as the trial found them to differ from their linear model. False if that makes
     * too large a change to be a correction.
     */
    private boolean correct(double[] reached) {
        double[] slopes = loss.slopes().clone();
        for (int i = 0; i < slopes.length; i++) {
            double miss = reached[i] - outputs[i];
            for (int j : free) {
                miss -= jacobian[j].length == 0 ? 0 : jacobian[j][i] * step[j];
            }
            slopes[i] += loss.weights()[i] * (loss.weights()[i] * miss);
        }
        double[] bent = bestStep(new QuadraticModel(gradient(slopes), model.curvature()), radius);
        double[] change = new double[step.length];
        Arrays.setAll(change, j -> bent[j] - step[j]);
        if (!(QuadraticModel.length(change) < QuadraticModel.length(step) / 2)) {
            return false;
        }
        trial = after(bent);
        phase = Phase.CORRECTION;
        return true;
    }

    private double[] gradient(double[] slopes) {
        double[] gradient = new double[point.length];
        Arrays.setAll(gradient, j -> jacobian[j].length == 0 ? 0 : Vectors.dot(jacobian[j], slopes));
        return gradient;
    }

    private void linearize() {
        int size = point.length;
        double[][] weighted = new double[size][outputs.length];
        double[][] curvature = new double[size][size];
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < jacobian[j].length; i++) {
                weighted[j][i] = jacobian[j][i] * loss.weights()[i];
            }
            for (int k = 0; k <= j; k++) {
                curvature[j][k] = Vectors.dot(weighted[j], weighted[k]);
                curvature[k][j] = curvature[j][k];
            }
        }
        double[] before = plain.gradient();
        plain = new QuadraticModel(gradient(loss.slopes()), curvature);
        model = usesSecant ? plain.matching(step, before) : plain;
    }

    private void propose() {
        history[steps++] = loss.value();
        boolean creeping = steps > CREEPING_STEPS
                && history[steps - 1 - CREEPING_STEPS] - loss.value() < CREEPING_GAIN * precision;
        step = bestStep(model, radius);
        // A small region promises little wherever it is, so the promise of a large one decides.
        boolean promising =
                -model.change(step) > precision || -plain.change(bestStep(plain, LARGEST_RADIUS)) > precision;
        boolean over = !promising || creeping || steps == MOST_STEPS || !(radius > SMALLEST_RADIUS);
        phase = over || !(model.change(step) < 0) ? Phase.OVER : Phase.TRIAL;
        trial = after(step);
    }

    private double[] bestStep(QuadraticModel of, double longest) {
        double[] low = new double[point.length];
        double[] high = new double[point.length];
        for (int j : free) {
            low[j] = box.low(j) - point[j];
            high[j] = box.high(j) - point[j];
        }
        return of.step(low, high, longest);
    }

    private double[] after(double[] move) {
        double[] moved = new double[point.length];
        Arrays.setAll(moved, j -> point[j] + move[j]);
        return box.clamp(moved);
    }
}
