package episweep.numerics.roots;

import episweep.numerics.linear.Lu;
import java.util.Arrays;

/** Newton's method in several variables. Every step is measured in the system's weights. One thread uses it. */
public final class Newton {
    /**
     * When to stop.
     *
     * @param converged a step this small is the last
     * @param rounding a step this small is the last too if it is hardly smaller than the one before, because rounding
     *     ends the progress sooner where the equations are nearly singular
     */
    public record Tolerance(double converged, double rounding, int mostIterations) {}

    /** Even at a double root each step is half the one before, so a step above this share of it is noise. */
    private static final double NO_PROGRESS = 0.7;

    /** What remains of a non-negative unknown that a step would take below zero. */
    private static final double RETREAT = 0.05;

    private final Lu lu;
    private final double[] residual;
    private final double[] step;
    private final double[] weights;

    /** Room for positions of up to this many coordinates. */
    public Newton(int capacity) {
        lu = new Lu(capacity);
        residual = new double[capacity];
        step = new double[capacity];
        weights = new double[capacity];
    }

    /** Moves a position to a zero. False if the iteration did not converge; the position is then anywhere. */
    public boolean solve(NonlinearSystem system, double[] position, Tolerance tolerance) {
        double before = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < tolerance.mostIterations; iteration++) {
            double size = iterate(system, position);
            if (size < tolerance.converged || (size < tolerance.rounding && size > NO_PROGRESS * before)) {
                return true;
            } else if (!Double.isFinite(size)) {
                return false;
            }
            before = size;
        }
        return false;
    }

    /** Takes one step, and returns its size; NaN if the Jacobian is singular or not finite. */
    public double iterate(NonlinearSystem system, double[] position) {
        double size = findStep(system, position, 0);
        if (Double.isFinite(size)) {
            int[] unknowns = system.unknowns();
            for (int k = 0; k < unknowns.length; k++) {
                int i = unknowns[k];
                double next = position[i] + step[k] * weights[i];
                position[i] = next < 0 && system.isNonNegative(i) ? RETREAT * position[i] : next;
            }
        }
        return size;
    }

    /**
     * Takes a step towards zeros that may form a family, without moving along it, and returns its size or NaN. With
     * G = (δ·I − J)⁻¹ the step is (1 + 2δG)(1 − δG)·G·F. That is Newton's for an eigenvalue of J well above δ in size,
     * and nothing for an eigenvalue of 0, so whatever the equations conserve keeps its value.
     */
    public double iterateAcrossFamily(NonlinearSystem system, double[] position, double delta) {
        if (!Double.isFinite(findStep(system, position, delta))) {
            return Double.NaN;
        }
        int[] unknowns = system.unknowns();
        double[] filtered = new double[unknowns.length];
        for (double factor : new double[] {delta, -2 * delta}) {
            Arrays.setAll(filtered, k -> factor * step[k] * weights[unknowns[k]]);
            lu.solve(filtered);
            for (int k = 0; k < unknowns.length; k++) {
                step[k] += filtered[k];
            }
        }
        double size = 0;
        for (int k = 0; k < unknowns.length; k++) {
            position[unknowns[k]] += step[k] * weights[unknowns[k]];
            size = Math.max(size, Math.abs(step[k]));
        }
        return size;
    }

    /**
     * Solves (damping·I − J)·step = F without moving, and returns the step's size; NaN if that cannot be done. With a
     * positive damping it is a step of the implicit Euler method, of length 1/damping.
     */
    public double findStep(NonlinearSystem system, double[] position, double damping) {
        int[] unknowns = system.unknowns();
        int n = unknowns.length;
        double[] matrix = lu.matrix();
        system.weigh(position, weights);
        if (!system.linearize(position, residual, matrix)) {
            return Double.NaN;
        }
        for (int row = 0; row < n; row++) {
            if (damping > 0 && !system.isConstraint(unknowns[row])) {
                matrix[row * n + row] -= damping;
            }
            for (int column = 0; column < n; column++) {
                matrix[row * n + column] *= weights[unknowns[column]];
            }
            step[row] = -residual[row];
        }
        if (!lu.factor(n)) {
            return Double.NaN;
        }
        lu.solve(step);
        double size = 0;
        for (int k = 0; k < n; k++) {
            size = Math.max(size, Math.abs(step[k]));
        }
        return size;
    }

    /** The k-th unknown's part of the last step, in units of its weight. */
    public double step(int k) {
        return step[k];
    }

    /** The k-th equation's value where the last step began. */
    public double residual(int k) {
        return residual[k];
    }

    /** A coordinate's weight where the last step began. */
    public double weight(int coordinate) {
        return weights[coordinate];
    }

    /** Replaces b by the solution of J·x = b for the last step's Jacobian, in units of the weights. */
    public void solveLinear(double[] b) {
        lu.solve(b);
    }

    /** The sign of the determinant of the last step's Jacobian. */
    public int determinantSign() {
        return lu.determinantSign();
    }
}
