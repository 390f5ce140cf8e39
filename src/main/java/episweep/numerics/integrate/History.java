package episweep.numerics.integrate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The past of one run, as a chain of its steps' polynomials. Each delayed value has a cursor on the chain, and nothing
 * else holds a link, so what lies before the longest lag is garbage.
 */
final class History {
    /** A step that spans more of the past's steps than this could pass over a wave that is coming back. */
    private static final int WIDEST_SPAN = 3;

    private static final int TERMS = 5;

    /** It holds from its start to that of the next, and the last is extrapolated. */
    private static final class Piece {
        final double start;
        final double length;

        /** For each delayed value, the coefficients of the powers of (t − start)/length. */
        final double[] coefficients;

        /** Whether an event set the state here. A step never reads across that. */
        final boolean afterJump;

        @Nullable
        Piece next;

        Piece(double start, double length, int count, boolean afterJump) {
            this.start = start;
            this.length = length;
            this.afterJump = afterJump;
            coefficients = new double[TERMS * count];
        }
    }

    /** The place of the first delayed value among the unknowns. */
    final int first;

    /** For each delayed value, the variable whose past it is. */
    private final int[] sources;

    private final double[] lags;
    private final RunState course;
    private final Breaks breaks;
    private final Piece[] cursors;
    private Piece last;

    /** The variables and parameters as the last step or event left them. */
    private final double[] lastState;

    private final double[] lastParameters;

    /** The lowest derivative that has jumped since the last leg opened; the constant history ends in a kink. */
    private int jumped = 1;

    private double legEnd;
    private double forcedEnd;

    History(RunState course, int[] sources, double[] lags) {
        this.course = course;
        this.sources = sources;
        this.lags = lags;
        first = course.equations.variables - sources.length;
        breaks = new Breaks(lags, course.equations.problem.end());
        lastState = Arrays.copyOf(course.state, first);
        lastParameters = Arrays.copyOf(course.parameters, course.parameters.length - 1);
        last = level(-Double.MAX_VALUE, course.state, false);
        cursors = new Piece[sources.length];
        for (int k = 0; k < cursors.length; k++) {
            boolean outlastsRun = lags[k] > course.equations.problem.end();
            cursors[k] = outlastsRun ? level(last.start, course.state, false) : last;
        }
    }

    boolean holds(int unknown) {
        return unknown >= first && unknown < first + sources.length;
    }

    double value(int unknown, double time, Step step) {
        int k = unknown - first;
        return lags[k] == 0 ? step.value(sources[k], time) : recalled(k, time);
    }

    double slope(int unknown, double time, Step step) {
        int k = unknown - first;
        return lags[k] == 0 ? step.slope(sources[k], time) : recalledSlope(k, time);
    }

    /** Writes the delayed values into a state. */
    void fill(double time, double[] state) {
        for (int k = 0; k < sources.length; k++) {
            state[first + k] = lags[k] == 0 ? state[sources[k]] : recalled(k, time);
        }
    }

    /** Turns the rates' derivatives by the delayed values into derivatives by time, or by the present if no lag. */
    void fold(double time, double[] jacobian) {
        int width = first + sources.length + 1;
        for (int k = 0; k < sources.length; k++) {
            int column = lags[k] == 0 ? sources[k] : width - 1;
            double factor = lags[k] == 0 ? 1 : recalledSlope(k, time);
            for (int row = 0; row < jacobian.length; row += width) {
                double part = factor * jacobian[row + first + k];
                jacobian[row + column] += Double.isFinite(part) ? part : 0;
                jacobian[row + first + k] = 0;
            }
        }
    }

    /** Takes in what an event did to the course, and gives it the delayed values as they are from now on. */
    void arrive() {
        double time = course.time;
        double[] state = course.state;
        if (!Arrays.equals(state, 0, first, lastState, 0, first)) {
            System.arraycopy(state, 0, lastState, 0, first);
            last.next = level(time, state, true);
            last = last.next;
            jumped = 0;
        }
        for (int k = 0; k < cursors.length; k++) {
            for (Piece piece = cursors[k].next;
                    piece != null && piece.start + lags[k] <= time + Events.slack(time);
                    piece = piece.next) {
                cursors[k] = piece.afterJump ? piece : cursors[k];
            }
        }
        fill(time, state);
    }

    /** Where the leg that opens now must end, given the end that events and forcing have set for it. */
    double open(double forced) {
        double time = course.time;
        int count = lastParameters.length;
        boolean disturbed = time < legEnd
                || time + Events.slack(time) >= forcedEnd
                || !Arrays.equals(course.parameters, 0, count, lastParameters, 0, count);
        System.arraycopy(course.parameters, 0, lastParameters, 0, count);
        forcedEnd = forced;
        legEnd = Math.min(forced, breaks.pass(time, disturbed ? Math.min(jumped, 1) : jumped));
        jumped = Integer.MAX_VALUE;
        return legEnd;
    }

    /** Moves the cursors up to the course's time, and says how far the next step may reach. */
    double horizon() {
        last.next = null;
        double horizon = Double.POSITIVE_INFINITY;
        for (int k = 0; k < cursors.length; k++) {
            cursors[k] = pieceAt(k, course.time - lags[k]);
            Piece beyond = cursors[k].next;
            for (int spanned = 0; spanned < WIDEST_SPAN && beyond != null; spanned++) {
                beyond = beyond.next;
            }
            horizon = beyond == null ? horizon : Math.min(horizon, beyond.start + lags[k]);
        }
        return horizon;
    }

    /** Whether a step of this length reads its own values. */
    boolean overlaps(double length) {
        for (double lag : lags) {
            if (lag > 0 && lag * (1 + 1e-12) < length) {
                return true;
            }
        }
        return false;
    }

    /** Makes a first guess at the step to come: the last one continued, or no change if that is too far a reach. */
    void guess(double length) {
        last.next = last.length * 4 >= length && !last.afterJump && course.time > 0
                ? null
                : level(course.time, course.state, false);
    }

    /** The most by which a step differs from what was supposed of it, in tolerances; each floor is an unknown's. */
    double mismatch(Step step, double[] floors) {
        Piece supposed = last.next == null ? last : last.next;
        double middle = step.start + (step.end - step.start) / 2;
        double most = 0;
        for (int k = 0; k < sources.length; k++) {
            int i = sources[k];
            if (lags[k] > 0 && lags[k] < step.end - step.start) {
                double size = Math.max(Math.abs(step.from[i]), Math.abs(step.to[i]));
                double gap = Math.max(
                        Math.abs(step.value(i, middle) - valueOf(supposed, k, middle)),
                        Math.abs(step.to[i] - valueOf(supposed, k, step.end)));
                most = Math.max(most, gap / (floors[i] + course.equations.problem.relativeTolerance() * size));
            }
        }
        return most;
    }

    /** Reads the present from this step, until another is supposed or this one is kept. */
    void suppose(Step step) {
        last.next = pieceOf(step);
    }

    void keep(Step step) {
        last.next = pieceOf(step);
        last = last.next;
    }

    /** Notes the state that a step has led to, so that {@link #arrive} can tell what an event has changed. */
    void follow() {
        System.arraycopy(course.state, 0, lastState, 0, first);
    }

    /** How many steps it holds. */
    int depth() {
        int deepest = 0;
        for (Piece cursor : cursors) {
            int depth = 0;
            for (Piece piece = cursor; piece != null; piece = piece.next) {
                depth++;
            }
            deepest = Math.max(deepest, depth);
        }
        return deepest;
    }

    private double recalled(int k, double time) {
        double then = time - lags[k];
        Piece piece = pieceAt(k, then);
        double value = lags[k] > 0 ? valueOf(piece, k, Math.max(then, piece.start)) : Double.NaN;
        return value < 0 && !course.equations.signed[sources[k]] ? 0 : value;
    }

    private double recalledSlope(int k, double time) {
        // At either end of a leg the slope is that of the side that lies within it.
        double inwards = time > course.time ? -Events.slack(time) : Events.slack(time);
        Piece piece = pieceAt(k, time - lags[k] + inwards);
        double[] c = piece.coefficients;
        int at = TERMS * k;
        double theta = (Math.max(time - lags[k], piece.start) - piece.start) / piece.length;
        return (c[at + 1] + theta * (2 * c[at + 2] + theta * (3 * c[at + 3] + theta * 4 * c[at + 4]))) / piece.length;
    }

    private static double valueOf(Piece piece, int k, double time) {
        double[] c = piece.coefficients;
        int at = TERMS * k;
        double theta = (time - piece.start) / piece.length;
        return c[at] + theta * (c[at + 1] + theta * (c[at + 2] + theta * (c[at + 3] + theta * c[at + 4])));
    }

    private Piece pieceAt(int k, double time) {
        Piece piece = cursors[k];
        while (piece.next != null && piece.next.start <= time && !piece.next.afterJump) {
            piece = piece.next;
        }
        return piece;
    }

    private Piece level(double start, double[] state, boolean afterJump) {
        Piece piece = new Piece(start, Double.MAX_VALUE, sources.length, afterJump);
        for (int k = 0; k < sources.length; k++) {
            piece.coefficients[TERMS * k] = state[sources[k]];
        }
        return piece;
    }

    private Piece pieceOf(Step step) {
        Piece piece = new Piece(step.start, step.end - step.start, sources.length, false);
        double[] c = piece.coefficients;
        for (int k = 0; k < sources.length; k++) {
            int i = sources[k];
            c[TERMS * k] = step.from[i];
            c[TERMS * k + 1] = step.to[i] - step.from[i] + step.second[i];
            c[TERMS * k + 2] = step.third[i] + step.fourth[i] - step.second[i];
            c[TERMS * k + 3] = -step.third[i] - 2 * step.fourth[i];
            c[TERMS * k + 4] = step.fourth[i];
        }
        return piece;
    }
}
