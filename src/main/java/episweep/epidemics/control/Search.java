package episweep.epidemics.control;

import java.util.Arrays;
import java.util.Optional;

/** Improves a path until its projected gradient and the error of its mesh are both within the tolerance. */
final class Search {
    /** The relative error at which the searches from different guesses are compared. */
    static final double ROUGH = 2e-3;

    /** Iterations without progress, after which the search looks to the mesh, and after which it gives up. */
    private static final int SOME_IDLE = 6;

    private static final int MOST_IDLE = 40;
    private static final long MOST_STEPS = 3_000_000;
    private static final int MOST_PIECES = 5;
    private static final int HALVINGS = 6;
    private static final double FIRST_DAMPING = 1e-2;
    private static final double LEAST_DAMPING = 1e-14;
    private static final double MOST_DAMPING = 1e20;

    private final Rollout rollout;
    private final BackwardPass pass;
    private final double tolerance;
    private final double worstGuess;
    private Policy policy;
    private double damping = FIRST_DAMPING;

    /** Starts from a path. The cost of the worst guess tells how much the controls can change. */
    Search(Instance instance, Path start, double worstGuess, double tolerance) {
        this.worstGuess = worstGuess;
        this.tolerance = tolerance;
        rollout = new Rollout(instance);
        pass = new BackwardPass(instance);
        policy = pass.over(start, damping * start.magnitude());
    }

    /** The best path so far, with its feedback. */
    Policy policy() {
        return policy;
    }

    /** Whether another search has come to the same cost, roughly. */
    boolean agreesWith(Search other) {
        return Math.abs(policy.path.cost() - other.policy.path.cost()) <= ROUGH * stake();
    }

    private double magnitude() {
        return policy.path.magnitude();
    }

    /** Goes on, for at most so many iterations, until the errors are below this multiple of the tolerance. */
    boolean converge(double slack, int most) {
        double record = policy.path.cost();
        int idle = 0;
        for (int iteration = 0; iteration < most && rollout.steps() < MOST_STEPS; iteration++) {
            double unit = tolerance * stake();
            double[] errors = errors();
            double meshError = Arrays.stream(errors).sum();
            double noise = Arrays.stream(policy.stepErrors).sum() / unit;
            double gap = Math.max(policy.gap, policy.decrease) / unit;
            boolean stuck = idle > SOME_IDLE;
            // Without curvature the gap is a first-order bound, which stays far above what is left to gain.
            double enough = stuck ? 10 * slack : slack;
            if (gap <= enough && meshError <= enough && policy.decrease <= 0.1 * slack * unit) {
                return true;
            }
            if (idle > MOST_IDLE || damping > MOST_DAMPING) {
                return false;
            }
            // Newton's method is not worth more digits than the mesh has.
            Optional<int[]> pieces = Optional.empty();
            if (meshError > enough && gap <= (stuck ? 1 : 0.1) * meshError) {
                pieces = Optional.of(pieces(errors, slack));
            } else if (stuck && noise > slack && policy.decrease <= noise * unit) {
                pieces = Optional.of(pieces(policy.stepErrors, Math.max(slack, 0.1 * noise) * unit));
            } else if (policy.path.strained()) {
                pieces = Optional.of(new int[errors.length]);
            }
            Optional<Path> next = pieces.isPresent() ? rollout.refined(policy, pieces.get()) : descend();
            if (pieces.isPresent() && next.isEmpty()) {
                return false;
            }
            Path path = next.orElse(policy.path);
            double worthwhile = 0.1 * Math.max(slack * unit, Math.min(noise * unit, 1e-3 * stake()));
            boolean progress = pieces.isPresent() || path.cost() < record - worthwhile;
            record = progress ? path.cost() : record;
            idle = progress ? 0 : idle + 1;
            policy = pass.over(path, damping * Math.min(stake(), path.magnitude()));
        }
        return false;
    }

    /** The part of the cost that the controls bear on, so that a large constant does not pass for convergence. */
    private double stake() {
        return Math.max(1e-4 * magnitude(), Math.min(magnitude(), worstGuess - policy.path.cost()));
    }

    /** Each interval's error over the tolerance. The replay mends most of a step's error, which so counts for less. */
    private double[] errors() {
        double[] errors = new double[policy.path.size()];
        double shapeTolerance = tolerance * stake();
        double stepTolerance = 10 * tolerance * magnitude();
        Arrays.setAll(errors, k -> policy.shapeErrors[k] / shapeTolerance + policy.stepErrors[k] / stepTolerance);
        return errors;
    }

    /** A line search, after which the damping follows how well the model foretold the cost. */
    private Optional<Path> descend() {
        double share = 1;
        for (int halvings = 0; halvings < HALVINGS && Double.isFinite(policy.decrease); halvings++) {
            Optional<Path> trial = rollout.trial(policy, share);
            double fall = policy.merit(policy.path) - trial.map(policy::merit).orElse(Double.NaN);
            double promised = share * (2 - share) * policy.decrease;
            double rounding = 1e-14 * magnitude();
            if (fall + rounding >= 1e-3 * promised) {
                double change = halvings > 0 ? 1 / share : fall + rounding > 0.5 * promised ? 0.1 : 1;
                damping = Math.max(LEAST_DAMPING, damping * change);
                return trial;
            }
            share /= 2;
        }
        damping *= 100;
        return Optional.empty();
    }

    /** The fewest pieces to cut each interval into, if errors fall with the fourth power of the length. */
    private static int[] pieces(double[] errors, double allowed) {
        double[] roots =
                Arrays.stream(errors).map(error -> StrictMath.pow(error, 0.2)).toArray();
        double aim = Math.max(0.3 * allowed, 1e-3 * Arrays.stream(errors).sum());
        double density = Math.sqrt(Math.sqrt(Arrays.stream(roots).sum() / aim));
        int[] pieces = new int[errors.length];
        Arrays.setAll(pieces, k -> (int) Math.min(MOST_PIECES, roots[k] * density + 0.7));
        return pieces;
    }
}
