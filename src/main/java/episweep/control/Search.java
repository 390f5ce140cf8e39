package episweep.control;

import java.util.Arrays;
import java.util.Optional;

/** Improves a path until its projected gradient and the error of its mesh are both within the tolerance. */
final class Search {
    private static final int SOME_IDLE = 5;
    private static final int MOST_IDLE = 40;
    private static final long MOST_STEPS = 3_000_000;
    private static final int MOST_PIECES = 5;
    private static final int HALVINGS = 6;
    private static final double FIRST_DAMPING = 1e-2;
    private static final double LEAST_DAMPING = 1e-14;
    private static final double MOST_DAMPING = 1e20;

    private final Instance instance;
    private final Rollout rollout;
    private final BackwardPass pass;
    private final double tolerance;
    private final double worstGuess;
    private Policy policy;
    private double damping = FIRST_DAMPING;

    /** Starts from a path. The cost of the worst guess tells how much the controls can change. */
    Search(Instance instance, Path start, double worstGuess, double tolerance) {
        this.instance = instance;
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

    double magnitude() {
        return policy.path.magnitude();
    }

    /** Goes on, for at most so many iterations, until the errors are below this multiple of the tolerance. */
    boolean converge(double slack, int most) {
        int idle = 0;
        for (int iteration = 0; iteration < most && rollout.steps() < MOST_STEPS; iteration++) {
            double unit = tolerance * stake();
            double[] errors = errors();
            double meshError = Arrays.stream(errors).sum();
            double gap = Math.max(policy.gap, policy.decrease) / unit;
            if (gap <= slack && policy.decrease <= 0.1 * slack * unit && meshError <= slack) {
                return true;
            }
            if (idle > MOST_IDLE || damping > MOST_DAMPING) {
                return false;
            }
            // Newton's method is not worth more digits than the mesh has.
            boolean meshLimits =
                    meshError > slack && (gap <= 0.1 * meshError || (idle == SOME_IDLE && gap <= meshError));
            Optional<Path> next = meshLimits
                    ? refine(errors, meshError / slack, slack)
                    : policy.path.strained() ? rollout.refined(policy, new int[errors.length]) : descend();
            if (next.isEmpty() && (meshLimits || policy.path.strained())) {
                return false;
            }
            Path path = next.orElse(policy.path);
            idle = Math.abs(path.cost() - policy.path.cost()) > 0.1 * slack * unit ? 0 : idle + 1;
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

    /** Cuts the intervals into the fewest pieces that will do, if errors fall with the fourth power of the length. */
    private Optional<Path> refine(double[] errors, double excess, double slack) {
        double[] roots =
                Arrays.stream(errors).map(error -> StrictMath.pow(error, 0.2)).toArray();
        double aim = slack * Math.max(0.3, 1e-3 * excess);
        double density = Math.sqrt(Math.sqrt(Arrays.stream(roots).sum() / aim));
        int[] pieces = new int[errors.length];
        Arrays.setAll(pieces, k -> (int) Math.min(MOST_PIECES, roots[k] * density + 0.7));
        return rollout.refined(policy, pieces);
    }
}
