package episweep.numerics.integrate.delay;

import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.events.Events;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The past of one run, as a chain of its steps' polynomials. Delayed value k is variable {@code sources[k]} at the time
 * {@code lags[k]} ago. Each has a cursor on the chain, and nothing else holds a link, so what lies before the longest lag
 * is garbage.
 */
final class History {
    /** A step that spans more of the past's steps than this could pass over a wave that is coming back. */
    private static final int WIDEST_SPAN = 3;

    /** A polynomial is trusted as a guess for up to this many times its own length ahead. */
    private static final int FARTHEST_EXTRAPOLATION = 4;

    /** The polynomial of each delayed value's source. It holds from its start to that of the next, or is extrapolated. */
    private static final class Piece extends DenseOutput {
        /** Whether an event set the state here. A step never reads across that. */
        final boolean afterJump;

        @Nullable
        Piece next;

        Piece(int count, double start, double end, boolean afterJump) {
            super(count);
            this.start = start;
            this.end = end;
            this.afterJump = afterJump;
        }
    }

    private final int[] sources;
    private final double[] lags;
    private final Piece[] cursors;

    /** The last piece that is certain. A guess at the step in progress may follow it. */
    private Piece last;

    /** The past before time 0 is the initial state. */
    History(int[] sources, double[] lags, double[] initial, double end) {
        this.sources = sources;
        this.lags = lags;
        last = constant(-Double.MAX_VALUE, initial, false);
        cursors = new Piece[sources.length];
        // A lag that outlasts the run gets a chain of its own, or its cursor would keep every step.
        Arrays.setAll(cursors, k -> lags[k] > end ? constant(last.start, initial, false) : last);
    }

    /** Delayed value k, as it is read at this time. */
    double value(int k, double time) {
        Piece piece = pieceAt(k, time - lags[k]);
        return piece.value(k, Math.max(time - lags[k], piece.start));
    }

    /** Its slope. At a joint of two pieces, {@code side} is a small time that leads into the one to be read. */
    double slope(int k, double time, double side) {
        Piece piece = pieceAt(k, time - lags[k] + side);
        return piece.slope(k, Math.max(time - lags[k], piece.start));
    }

    /** The source of delayed value k, as it is supposed to be at a time within the step in progress. */
    double supposed(int k, double time) {
        return (last.next == null ? last : last.next).value(k, time);
    }

    /** Makes a first guess at the step to come: the last one continued, or no change if that is too far a reach. */
    void guess(double time, double length, double[] state) {
        boolean extrapolates = length <= FARTHEST_EXTRAPOLATION * last.length() && !last.afterJump && time > 0;
        last.next = extrapolates ? null : constant(time, state, false);
    }

    /** Reads the step in progress from this attempt, until another is supposed or kept. */
    void suppose(DenseOutput step) {
        last.next = pieceOf(step);
    }

    void keep(DenseOutput step) {
        append(pieceOf(step));
    }

    /** Records a state that an event has set. */
    void jump(double time, double[] state) {
        append(constant(time, state, true));
    }

    /** Moves the cursors across the jumps that their lags have reached by this time. */
    void crossJumps(double time) {
        double reached = time + Events.timeTolerance(time);
        for (int k = 0; k < cursors.length; k++) {
            for (Piece piece = cursors[k].next; piece != null && piece.start + lags[k] <= reached; piece = piece.next) {
                cursors[k] = piece.afterJump ? piece : cursors[k];
            }
        }
    }

    /** Moves the cursors up to this time, and says how far a step from it may reach. */
    double horizon(double time) {
        last.next = null;
        double horizon = Double.POSITIVE_INFINITY;
        for (int k = 0; k < cursors.length; k++) {
            cursors[k] = pieceAt(k, time - lags[k]);
            Piece beyond = cursors[k].next;
            for (int spanned = 0; spanned < WIDEST_SPAN && beyond != null; spanned++) {
                beyond = beyond.next;
            }
            horizon = beyond == null ? horizon : Math.min(horizon, beyond.start + lags[k]);
        }
        return horizon;
    }

    /** How many pieces delayed value k keeps from being collected. */
    long depth(int k) {
        return Stream.iterate(cursors[k], Objects::nonNull, piece -> piece.next).count();
    }

    private void append(Piece piece) {
        last.next = piece;
        last = piece;
    }

    private Piece pieceAt(int k, double time) {
        Piece piece = cursors[k];
        while (piece.next != null && piece.next.start <= time && !piece.next.afterJump) {
            piece = piece.next;
        }
        return piece;
    }

    private Piece constant(double start, double[] state, boolean afterJump) {
        Piece piece = new Piece(sources.length, start, Double.POSITIVE_INFINITY, afterJump);
        Arrays.setAll(piece.from, k -> state[sources[k]]);
        System.arraycopy(piece.from, 0, piece.to, 0, sources.length);
        return piece;
    }

    private Piece pieceOf(DenseOutput step) {
        Piece piece = new Piece(sources.length, step.start, step.end, false);
        for (int k = 0; k < sources.length; k++) {
            piece.from[k] = step.from[sources[k]];
            piece.to[k] = step.to[sources[k]];
            piece.quadratic[k] = step.quadratic[sources[k]];
            piece.cubic[k] = step.cubic[sources[k]];
            piece.quartic[k] = step.quartic[sources[k]];
        }
        return piece;
    }
}
