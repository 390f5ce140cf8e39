package episweep.epidemics.bifurcation;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a branch of endemic equilibria by predictor and corrector steps, around its folds, to where it ends. */
final class Continuation {
    /** A heading this small means that the parameter has stopped changing, to well within the promised accuracy. */
    static final double STALLED = 1e-9;

    private static final int MOST_NODES = 20_000;

    /** A step this short may cross a kink or another branch. */
    private static final double SHORT = 1e-6;

    private final ModelFamily family;
    private final Face face;
    private final double low;
    private final double high;
    private final double longest;
    private final double tolerance;

    /**
     * Prepares to follow branches between two values of the parameter.
     *
     * @param simple whether the model is known to have one smooth branch, so that steps may be long
     */
    Continuation(ModelFamily family, Face face, double low, double high, boolean simple) {
        this.family = family;
        this.face = face;
        this.low = low;
        this.high = high;
        longest = family.line.isLog() ? Double.POSITIVE_INFINITY : family.range() / (simple ? 2 : 16);
        tolerance = simple ? 0.5 : 0.15;
    }

    /** The whole branch through an equilibrium. */
    Track through(BranchNode seed) {
        Track track = from(seed);
        if (!isClosed(track)) {
            track.prepend(from(seed.reversed()));
        }
        return track;
    }

    /** The part of a branch that lies ahead of an equilibrium. */
    Track from(BranchNode first) {
        Track track = new Track(face, first);
        double boldness = 1;
        while (!isLeaving(track.last())) {
            BranchNode node = track.last();
            double length = boldness * longestStep(node);
            if (length < 1e-11 || track.nodes.size() > MOST_NODES) {
                giveUp(track);
                break;
            }
            BranchNode next = step(node, length);
            Track piece = next == null ? null : examine(node, next, length);
            if (piece == null) {
                boldness /= 3;
                continue;
            }
            boldness = Math.min(1, 2 * boldness);
            if (close(piece, first, track.nodes.size() > 1)) {
                track.append(piece);
                return track;
            }
            track.append(piece);
            if (hasEnded(track, node, length)) {
                break;
            }
        }
        if (track.nodes.size() > 1) {
            checkEnd(track, track.last(), track.nodes.get(Math.max(0, track.nodes.size() - 4)));
            checkEnd(track, first, track.nodes.get(Math.min(3, track.nodes.size() - 1)));
        }
        return track;
    }

    private void giveUp(Track track) {
        BranchNode node = track.last();
        // A branch that meets another just where a compartment empties cannot be followed all the way there.
        for (int i : face.members) {
            double length = -node.position[i] / node.tangent[i];
            if (isFalling(node, i) && length < 1e-4) {
                double[] position = ahead(node, length);
                position[i] = 0;
                track.nodes.add(node.movedTo(position));
                track.ends.add(track.last());
                return;
            }
        }
        if (!family.isAtCut(node.value(), low, high)) {
            track.mark(BifurcationKind.UNRESOLVED, node, "the branch could not be followed beyond this point");
        }
    }

    private void checkEnd(Track track, BranchNode end, BranchNode inner) {
        if (end.value() == family.line.lowest() || end.value() == family.line.highest()) {
            new Scan(track).checkEnd(end, inner);
        }
    }

    private static boolean isClosed(Track track) {
        return track.nodes.size() > 2 && track.last().distance(track.nodes.get(0).position) == 0;
    }

    private boolean isLeaving(BranchNode node) {
        return node.heading() > 0 ? node.value() >= high : node.value() <= low;
    }

    private boolean hasEnded(Track track, BranchNode before, double length) {
        BranchNode node = track.last();
        if (Math.abs(before.heading()) < STALLED && Math.abs(node.heading()) < STALLED && length > 0.03) {
            track.ends.add(node);
            return true;
        }
        if (hasEmptied(node)) {
            track.ends.add(node);
        }
        return hasEmptied(node);
    }

    private boolean hasEmptied(BranchNode node) {
        for (int i : face.members) {
            if (node.position[i] == 0 && isFalling(node, i)) {
                return true;
            }
        }
        return false;
    }

    private boolean isFalling(BranchNode node, int i) {
        return !family.isSigned(i) && node.tangent[i] < -1e-4 * node.weights[i];
    }

    /** No strain may vanish in one step. A trace of one may grow by much, for the branch is straight there. */
    private double longestStep(BranchNode node) {
        double heading = Math.abs(node.heading());
        double growth = heading < 1e-5 ? 1000 : heading < 1e-2 ? 30 : 8;
        double length = longest / Math.abs(node.tangent[face.parameter]);
        for (int i : face.unknowns) {
            boolean growing = node.tangent[i] * node.position[i] >= 0;
            double allowed = !growing ? 0.8 : i == face.parameter ? 6 * tolerance : growth;
            length = Math.min(length, allowed * node.weights[i] / Math.abs(node.tangent[i]));
        }
        return length;
    }

    /** The next node, or null if the step was too long. */
    private @Nullable BranchNode step(BranchNode node, double length) {
        double value = node.value() + length * node.tangent[face.parameter];
        // A step that would stop just short of the end goes on to it.
        double bound = node.heading() > 0 ? high : low;
        boolean lands = Math.abs(bound - node.value()) <= 1.1 * Math.abs(value - node.value());
        double[] guess = ahead(node, lands ? (bound - node.value()) / node.tangent[face.parameter] : length);
        guess[face.parameter] = lands ? bound : value;
        BranchNode next = correct(node, guess, lands ? face.parameter : fastest(node, guess));
        // Beyond a corner the coordinate that led may have turned back, but some other goes on.
        for (int k = 0; next == null && length < SHORT && k < face.members.length; k++) {
            next = correct(node, guess, face.members[k]);
        }
        if (next != null && (next.value() > high || next.value() < low)) {
            next = land(node, next, face.parameter, next.value() > high ? high : low);
        }
        for (int i : face.members) {
            if (next != null && !family.isSigned(i) && next.position[i] < -1e-10 * next.weights[i]) {
                next = face.present().get(i) ? null : land(node, next, i, 0);
            }
        }
        return next;
    }

    private static double[] ahead(BranchNode node, double length) {
        double[] guess = node.position.clone();
        for (int i = 0; i < guess.length; i++) {
            guess[i] += length * node.tangent[i];
        }
        return guess;
    }

    private int fastest(BranchNode node, double[] guess) {
        double[] weights = new double[guess.length];
        face.weigh(guess, weights);
        int held = face.parameter;
        double best = 0;
        for (int i : face.unknowns) {
            double speed = face.preference(i) * Math.abs(node.tangent[i]) / weights[i];
            if (speed > best) {
                best = speed;
                held = i;
            }
        }
        return held;
    }

    /** The equilibrium on the way to {@code beyond} at which a coordinate has this value. */
    private @Nullable BranchNode land(BranchNode node, BranchNode beyond, int held, double value) {
        double share = (value - node.position[held]) / (beyond.position[held] - node.position[held]);
        double[] guess = node.position.clone();
        for (int i : face.unknowns) {
            guess[i] += share * (beyond.position[i] - guess[i]);
        }
        guess[held] = value;
        return correct(node, guess, held);
    }

    /** Corrects a guess, unless either end's tangent misses the other end by so much that it may be another branch. */
    private @Nullable BranchNode correct(BranchNode node, double[] guess, int held) {
        double width = guess[held] - node.position[held];
        BranchNode next = width == 0 ? null : face.correct(guess, held, width);
        if (next == null) {
            return null;
        }
        double[] back = ahead(next, -width / next.tangent[held]);
        double length = 0;
        double miss = 0;
        for (int i : face.unknowns) {
            double weight = Math.max(node.weights[i], next.weights[i]);
            length = Math.max(length, Math.abs(guess[i] - node.position[i]) / weight);
            miss = Math.max(miss, Math.abs(next.position[i] - guess[i]) / weight);
            miss = Math.max(miss, Math.abs(back[i] - node.position[i]) / weight);
        }
        boolean atKink = length < SHORT / 10 && node.distance(next.position) < 100 * SHORT;
        return miss <= tolerance * length || atKink ? next : null;
    }

    /** The track from one node to the next, or null if the step was too long. */
    private @Nullable Track examine(BranchNode node, BranchNode next, double length) {
        Track piece = new Track(face, node);
        if (node.orientation() * next.orientation() >= 0) {
            return new Scan(piece).reach(next) ? piece : null;
        } else if (length > 10 * SHORT) {
            return null;
        } else if (hasEmptied(next)) {
            piece.nodes.add(next);
            return piece;
        }
        // Newton's method is singular where branches cross, so the point is interpolated across this short step.
        boolean turns = node.heading() > 0 != next.heading() > 0;
        double from = turns ? node.heading() : nearestRoot(node.modes);
        double share = from / (from - (turns ? next.heading() : nearestRoot(next.modes)));
        double[] position = node.position.clone();
        for (int i : face.unknowns) {
            position[i] += Math.max(0, Math.min(1, share)) * (next.position[i] - position[i]);
        }
        piece.forks.add(node);
        BitSet invader = emptyInvader(node);
        if (invader.isEmpty() || turns) {
            piece.mark(
                    BifurcationKind.THRESHOLD,
                    node.movedTo(position),
                    "branches cross here, and a real root passes through 0");
        } else {
            position[invader.nextSetBit(0)] = 0;
            piece.crossings.add(new Track.Crossing(node.movedTo(position), invader, from < 0 == node.heading() > 0));
        }
        piece.nodes.add(next);
        return piece;
    }

    /** The uninfected compartments that are empty on this branch and fill on the one that crosses it here. */
    private BitSet emptyInvader(BranchNode node) {
        double[] direction = face.nearNullVector(node);
        double length = Face.sum(direction, face.unknowns);
        BitSet invader = new BitSet();
        for (int i : face.members) {
            boolean empty = !family.isSigned(i) && Math.abs(node.position[i]) < 1e-6 * node.weights[i];
            invader.set(i, empty && !face.present().get(i) && Math.abs(direction[i]) > 1e-3 * length);
        }
        return invader;
    }

    private static double nearestRoot(List<Mode> modes) {
        return modes.stream()
                .filter(mode -> mode.frequency() == 0)
                .map(Mode::growth)
                .min(Comparator.comparingDouble(Math::abs))
                .orElse(0.0);
    }

    /** If a piece passes the branch's first node again, as on an isola, cuts it off there. */
    private boolean close(Track piece, BranchNode first, boolean underWay) {
        for (int k = underWay ? 1 : 2; k < piece.nodes.size(); k++) {
            BranchNode a = piece.nodes.get(k - 1);
            BranchNode b = piece.nodes.get(k);
            double way = Math.signum(first.heading());
            if (way * a.value() < way * first.value() && way * first.value() <= way * b.value()) {
                BranchNode again =
                        face.zero(a, b, node -> node.value() - first.value()).node();
                if (first.distance(again.position) < 1e-6) {
                    piece.nodes.subList(k, piece.nodes.size()).clear();
                    piece.nodes.add(first);
                    return true;
                }
            }
        }
        return false;
    }
}
