package episweep.epidemics.bifurcation;

import episweep.numerics.linear.Lu;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Steps from a transcritical point onto the branch that starts there. The side that the branch leans to is the sign of
 * Castillo-Chavez and Song's (2004) coefficient a; reading it off the branch also decides the case a = 0.
 */
final class Onset {
    private Onset() {}

    /** The first node at which the parameter has measurably moved, heading away; null if no branch starts here. */
    static @Nullable BranchNode of(Slice slice, Face face, Track.Crossing crossing, BitSet newcomers) {
        BranchNode resident = crossing.node();
        int[] arriving = Face.indices(newcomers);
        double[] mix = mix(slice, resident, arriving);
        int held = -1;
        double[] guess = resident.position.clone();
        double scale = Face.sum(guess, face.members);
        for (int k = 0; k < arriving.length; k++) {
            guess[arriving[k]] = 1e-12 * scale * mix[k];
            if (crossing.strain().get(arriving[k]) && (held < 0 || guess[arriving[k]] > guess[held])) {
                held = arriving[k];
            }
        }
        BranchNode node = face.correct(guess, held, 1);
        if (node == null || Math.abs(node.value() - resident.value()) > 1e-4 * resident.weights[face.parameter]) {
            return null;
        }
        while (node != null && Math.abs(node.heading()) < 10 * Continuation.STALLED) {
            double growth = Math.max(3, Math.min(1e4, 30 * Continuation.STALLED / Math.abs(node.heading())));
            if (node.position[held] > 1e-3 * scale) {
                return null;
            }
            double length = Math.min(growth * node.position[held], 3e-3 * scale) / node.tangent[held];
            for (int i : face.unknowns) {
                guess[i] = node.position[i] + length * node.tangent[i];
            }
            node = face.correct(guess, held, 1);
        }
        return node;
    }

    /**
     * An equilibrium a little to one side of a branch, on the branch that crosses it next to this node; or null. That
     * one lies in the plane of the tangent and a second null vector, so a fan of directions in the plane is tried.
     */
    static @Nullable BranchNode aside(Face face, BranchNode fork, double side) {
        double[] along = scaled(fork.tangent, fork);
        double[] across = face.nearNullVector(fork);
        double overlap = dot(along, across);
        Arrays.setAll(across, i -> across[i] - overlap * along[i]);
        double length = Math.sqrt(dot(across, across));
        for (double slant : new double[] {0, 1, -1, 3, -3}) {
            double[] guess = fork.position.clone();
            for (int i : face.unknowns) {
                guess[i] += side * fork.weights[i] * (across[i] / length + slant * along[i]);
            }
            double[] step = new double[guess.length];
            Arrays.setAll(step, i -> Math.abs(guess[i] - fork.position[i]) / fork.weights[i]);
            int held = face.parameter;
            for (int i : face.members) {
                held = step[i] > step[held] ? i : held;
            }
            BranchNode node = face.correct(guess, held, 1);
            if (node != null
                    && fork.distance(node.position) < 0.3
                    && Math.abs(dot(along, scaled(node.tangent, node))) < 0.99) {
                return node;
            }
        }
        return null;
    }

    private static double[] scaled(double[] vector, BranchNode node) {
        double[] scaled = new double[vector.length];
        Arrays.setAll(scaled, i -> vector[i] / node.weights[i]);
        return scaled;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** The newcomers' shares in a trace: the null vector of their Jacobian, by inverse iteration. */
    private static double[] mix(Slice slice, BranchNode resident, int[] arriving) {
        slice.moveTo(resident.value());
        double[] jacobian = slice.equations.jacobian(resident.position);
        Lu lu = slice.lu;
        int n = arriving.length;
        double norm = 0;
        for (int at = 0; at < n * n; at++) {
            lu.matrix()[at] = -jacobian[arriving[at / n] * slice.family.size + arriving[at % n]];
            norm += Math.abs(lu.matrix()[at]);
        }
        for (int k = 0; k < n; k++) {
            lu.matrix()[k * n + k] += norm > 0 ? 1e-11 * norm : 1;
        }
        double[] mix = new double[n];
        Arrays.fill(mix, 1.0 / n);
        boolean regular = lu.factor(n);
        for (int iteration = 0; regular && iteration < 2; iteration++) {
            lu.solve(mix);
            double sum = 0;
            for (double part : mix) {
                sum += part;
            }
            for (int k = 0; k < n; k++) {
                mix[k] /= sum;
            }
        }
        return mix;
    }
}
