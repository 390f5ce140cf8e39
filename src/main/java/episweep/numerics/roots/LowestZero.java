package episweep.numerics.roots;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The state of a search for the lowest x in a range at which a value equals its target. Its caller evaluates both, so many
 * searches can go side by side. The value may jump, and may be NaN in places.
 *
 * <p>It walks up a coarse grid to the first change of sign, which {@link RegulaFalsi} then closes. If the values on the way
 * are not monotone it walks a fine grid, and looks into each turn towards the target.
 */
public final class LowestZero {
    /** With 7 points on the way and about 7 to close a bracket, a monotone search takes at most about 15. */
    private static final int COARSE_INTERVALS = 6;

    /** Before it gives up, the search spends what it would have spent on a bracket. */
    private static final int INTERVALS_BEFORE_GIVING_UP = 12;

    private static final int FINE_INTERVALS = 48;

    /** A range whose ends differ by this factor is walked in even ratios. */
    private static final double WIDE_RANGE = 100;

    /** A turn, or the edge of where the value exists, is closed in on to this share of the range. */
    private static final double FINEST_LOOK = 1e-6;

    /** A bracket this narrow for its place, across which the value still differs, holds a jump. */
    private static final double JUMP_WIDTH = 1e-13;

    /** Neighbouring values may differ by this many tolerances through their own errors, and by the least share through rounding. */
    private static final double NOISE = 100;

    private static final double LEAST_NOISE = 1e-7;

    /** A parabola through three points at most twice as far apart as each other falls by less than this times their variation. */
    private static final double DEEPEST_TURN = 2;

    private static final int MOST_TRIALS = 400;

    /** The value and its target at one x, and how far the value is above it. */
    public record Trial(double x, double value, double target, double excess) {
        boolean isDefined() {
            return Double.isFinite(excess);
        }

        double distance() {
            return Math.abs(excess);
        }
    }

    private final double low;
    private final double high;
    private final double tolerance;
    private final boolean geometric;

    /** In the order of x. */
    private final List<Trial> trials = new ArrayList<>();

    private int intervals = COARSE_INTERVALS;
    private @Nullable RegulaFalsi closing;

    /** The ends of the bracket that is being closed, and the sign that the excess has at its lower end. */
    private double closingFrom;

    private double closingTo;
    private double side;
    private OptionalDouble zero = OptionalDouble.empty();
    private OptionalDouble jump = OptionalDouble.empty();

    /** The zero is found to a relative tolerance, both in x and in the value. */
    public LowestZero(double low, double high, double tolerance) {
        this.low = low;
        this.high = high;
        this.tolerance = tolerance;
        geometric = low > 0 && high >= WIDE_RANGE * low;
    }

    /** Once the search is over: where the zero is. It is one of the trials. */
    public OptionalDouble zero() {
        return zero;
    }

    /** The first place at which the value passed its target by a jump. */
    public OptionalDouble jump() {
        return jump;
    }

    public List<Trial> trials() {
        return List.copyOf(trials);
    }

    /** Takes in the value and its target at the x that {@link #next} gave. */
    public void accept(double x, double value, double target) {
        int place = 0;
        while (place < trials.size() && trials.get(place).x < x) {
            place++;
        }
        Trial trial = new Trial(x, value, target, value - target);
        trials.add(place, trial);
        if (closing != null && trial.isDefined() && x > closingFrom && x < closingTo) {
            closing.accept(x, side * trial.excess);
            closingFrom = side * trial.excess > 0 ? x : closingFrom;
            closingTo = side * trial.excess > 0 ? closingTo : x;
        } else {
            closing = null;
        }
    }

    /** Where to evaluate next; empty if the search is over. */
    public OptionalDouble next() {
        if (trials.isEmpty()) {
            return OptionalDouble.of(low);
        }
        double size = size();
        if (trials.get(0).distance() <= Math.min(tolerance, JUMP_WIDTH) * size) {
            return found(trials.get(0));
        }
        intervals = isMonotone(noise() * size) ? intervals : FINE_INTERVALS;
        for (int k = 1; k < trials.size() && trials.size() < MOST_TRIALS; k++) {
            OptionalDouble next = between(k, size);
            if (next.isPresent() || zero.isPresent()) {
                return next;
            }
        }
        Trial last = trials.get(trials.size() - 1);
        if (last.x < high && trials.size() < MOST_TRIALS) {
            return OptionalDouble.of(at((Math.rint(share(last.x) * intervals) + 1) / intervals));
        } else if (last.distance() <= tolerance * size) {
            return found(last);
        } else if (intervals == COARSE_INTERVALS) {
            intervals = INTERVALS_BEFORE_GIVING_UP;
            return next();
        }
        return OptionalDouble.empty();
    }

    /** Where to look between trial k and the one before, if anywhere. */
    private OptionalDouble between(int k, double size) {
        Trial left = trials.get(k - 1);
        Trial right = trials.get(k);
        double width = share(right.x) - share(left.x);
        OptionalDouble middle = OptionalDouble.of(at(share(left.x) + width / 2));
        if (width * intervals > 1.5) {
            return middle;
        } else if (crosses(left, right)) {
            return close(left, right, size);
        } else if (!left.isDefined() && right.excess == 0 && !(width > FINEST_LOOK)) {
            return found(right);
        }
        boolean worthwhile = left.isDefined() == right.isDefined()
                ? isDeepTurn(k - 1, size) || isDeepTurn(k, size)
                : approachesEdge(left.isDefined() ? k - 1 : k, left.isDefined() ? -1 : 1, size);
        return worthwhile && width > FINEST_LOOK ? middle : OptionalDouble.empty();
    }

    private static boolean crosses(Trial left, Trial right) {
        return left.isDefined() && right.isDefined() && Math.signum(left.excess) != Math.signum(right.excess);
    }

    private OptionalDouble close(Trial left, Trial right, double size) {
        Trial best = left.distance() < right.distance() ? left : right;
        double place = Math.max(Math.abs(best.x), FINEST_LOOK * (high - low));
        double width = right.x - left.x;
        double slope = Math.abs(right.excess - left.excess) / width;
        // An exact hit may be the far end of a level stretch, so it counts only beside a trial that falls short.
        boolean near = right.excess != 0 && best.distance() <= tolerance * Math.min(size, slope * place);
        if (near || (width <= tolerance * place && best.distance() <= noise() * size)) {
            return found(best);
        } else if (width <= JUMP_WIDTH * place) {
            jump = jump.isPresent() ? jump : OptionalDouble.of(right.x);
            return OptionalDouble.empty();
        }
        if (closing == null || closingFrom != left.x || closingTo != right.x) {
            side = Math.signum(left.excess);
            closing = new RegulaFalsi(left.x, side * left.excess, right.x, side * right.excess);
            closingFrom = left.x;
            closingTo = right.x;
        }
        boolean level = trials.stream().filter(trial -> trial.excess == 0).count() > 1;
        return OptionalDouble.of(level ? left.x + width / 2 : closing.within(Math.min(tolerance * place, width / 2)));
    }

    /** Whether trial k is nearer the target than both its neighbours, and near enough for the turn to reach it. */
    private boolean isDeepTurn(int k, double size) {
        if (k == 0 || k == trials.size() - 1) {
            return false;
        }
        Trial turn = trials.get(k);
        double before = Math.signum(turn.excess) * (trials.get(k - 1).excess - turn.excess);
        double after = Math.signum(turn.excess) * (trials.get(k + 1).excess - turn.excess);
        double variation = Math.max(before, after);
        return Math.min(before, after) >= 0
                && variation > tolerance * size
                && turn.distance() < DEEPEST_TURN * variation;
    }

    /** Whether the value at trial k, beside which it ceases to exist, is not seen to move away from its target. */
    private boolean approachesEdge(int k, int inwards, double size) {
        Trial edge = trials.get(k);
        int inner = k + inwards;
        return inner < 0
                || inner >= trials.size()
                || !(Math.signum(edge.excess) * (edge.excess - trials.get(inner).excess) > noise() * size);
    }

    /** Whether the trials only rise or only fall. */
    private boolean isMonotone(double noise) {
        boolean rises = false;
        boolean falls = false;
        for (int k = 1; k < trials.size(); k++) {
            double change = trials.get(k).excess - trials.get(k - 1).excess;
            rises |= change > noise;
            falls |= change < -noise;
        }
        return !(rises && falls);
    }

    /** What the value's errors are measured beside: the target, or if that is 0 the greatest value. */
    private double size() {
        double target = 0;
        double value = 0;
        for (Trial trial : trials) {
            target = trial.isDefined() ? Math.max(target, Math.abs(trial.target)) : target;
            value = trial.isDefined() ? Math.max(value, Math.abs(trial.value)) : value;
        }
        return target > 0 ? target : value;
    }

    private double noise() {
        return Math.max(NOISE * tolerance, LEAST_NOISE);
    }

    private OptionalDouble found(Trial trial) {
        zero = OptionalDouble.of(trial.x);
        return OptionalDouble.empty();
    }

    /** How far along the range an x is, from 0 to 1. */
    private double share(double x) {
        return geometric ? StrictMath.log(x / low) / StrictMath.log(high / low) : (x - low) / (high - low);
    }

    private double at(double share) {
        double x = geometric ? low * StrictMath.pow(high / low, share) : low + share * (high - low);
        return share >= 1 ? high : Math.min(high, x);
    }
}
