package episweep.epidemics.bifurcation;

import java.util.List;

/** An equilibrium on a branch, with the test functions whose zeros are the special points. */
final class BranchNode {
    /** Every compartment, and then the continued parameter. */
    final double[] position;

    /** The direction of travel, of length 1 in units of the {@link #weights}. */
    final double[] tangent;

    /** For each coordinate, the change that counts as large here. */
    final double[] weights;

    /** For each strain that is absent, a number that is positive if it can invade. */
    final double[] invasions;

    /** The rounding error of each. */
    final double[] doubts;

    /** The roots of the compartments that are present. The others' roots could start no cycle that is not negative. */
    final List<Mode> modes;

    BranchNode(
            double[] position,
            double[] tangent,
            double[] weights,
            double[] invasions,
            double[] doubts,
            List<Mode> modes) {
        this.position = position;
        this.tangent = tangent;
        this.weights = weights;
        this.invasions = invasions;
        this.doubts = doubts;
        this.modes = modes;
    }

    /** Of the continued parameter. */
    double value() {
        return position[position.length - 1];
    }

    /** The parameter's part in the tangent, from −1 to 1. It changes sign at a fold. */
    double heading() {
        return tangent[tangent.length - 1] / weights[weights.length - 1];
    }

    /** How many test functions there are: the invasions, and then the modes' leans. */
    int tests() {
        return invasions.length + modes.size();
    }

    /** A root that is too far left to have been sought has the lean of a stable real one. */
    double test(int k) {
        return k < invasions.length ? invasions[k] : k < tests() ? mode(k).lean() : -1;
    }

    double doubt(int k) {
        return k < invasions.length ? doubts[k] : k < tests() ? mode(k).doubt() : 0;
    }

    boolean isRealRoot(int test) {
        return test >= invasions.length && mode(test).frequency() == 0;
    }

    Mode mode(int test) {
        return modes.get(test - invasions.length);
    }

    /**
     * The sign of the bordered determinant, up to a constant: it stays the same through a fold, and changes where
     * branches cross. It is 0 if rounding leaves it in doubt.
     */
    int orientation() {
        int sign = (int) Math.signum(heading());
        for (Mode mode : modes) {
            if (mode.frequency() == 0) {
                sign *= !mode.isCertain() ? 0 : mode.growth() > 0 ? -1 : 1;
            }
        }
        return sign;
    }

    /** The largest change in a coordinate on the way to another position, in units of the weights here. */
    double distance(double[] other) {
        double largest = 0;
        for (int i = 0; i < position.length; i++) {
            largest = Math.max(largest, Math.abs(other[i] - position[i]) / weights[i]);
        }
        return largest;
    }

    /** A position so close that all else may stay. */
    BranchNode movedTo(double[] other) {
        return new BranchNode(other, tangent, weights, invasions, doubts, modes);
    }

    /** The same equilibrium, travelled the other way. */
    BranchNode reversed() {
        double[] back = new double[tangent.length];
        for (int i = 0; i < back.length; i++) {
            back[i] = -tangent[i];
        }
        return new BranchNode(position, back, weights, invasions, doubts, modes);
    }
}
