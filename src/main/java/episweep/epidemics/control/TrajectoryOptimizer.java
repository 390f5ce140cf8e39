package episweep.epidemics.control;

import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.MeshTrajectory;
import java.util.Arrays;
import java.util.Optional;

/**
 * Differential dynamic programming: backward and forward passes improve a trajectory until its projected gradient and the
 * error of its mesh are both within the tolerance.
 */
final class TrajectoryOptimizer {
    /** The relative error at which the searches from different guesses are compared. */
    static final double ROUGH = 2e-3;

    /** Iterations without progress, after which the search looks to the mesh, and after which it gives up. */
    private static final int SOME_IDLE = 6;

    private static final int MOST_IDLE = 40;
    private static final long MOST_STEPS = 3_000_000;

    /** An error that is this share of another, or of the tolerance, is not worth reducing further. */
    private static final double MINOR = 0.1;

    /** A fall of this share of the controllable cost is progress, however large the steps' errors are. */
    private static final double CLEAR_PROGRESS = 1e-3;

    /** The controllable cost counts as at least this share of the whole, of which the rest is lost in the steps' errors. */
    private static final double LEAST_CONTROLLABLE = 1e-4;

    /** Armijo's condition: a step must gain this share of what it promised, give or take the rounding of the cost. */
    private static final double SUFFICIENT_DECREASE = 1e-3;

    private static final double ROUNDING = 1e-14;
    private static final int HALVINGS = 6;

    /** A refinement aims at this share of the allowed error, but reduces the error by no more than the next factor. */
    private static final double REFINEMENT_AIM = 0.3;

    private static final double MOST_REDUCTION = 1e-3;
    private static final int MOST_PIECES = 5;

    /** The Levenberg–Marquardt damping, as a share of the cost. */
    private static final double FIRST_DAMPING = 1e-2;

    private static final double LEAST_DAMPING = 1e-14;
    private static final double MOST_DAMPING = 1e20;

    private final ForwardPass forward;
    private final BackwardPass backward;
    private final double tolerance;
    private final double worstGuess;
    private FeedbackPolicy policy;
    private double damping = FIRST_DAMPING;

    /** Starts from a trajectory. The cost of the worst guess tells how much the controls can change. */
    TrajectoryOptimizer(ControlProblemAtPoint problem, MeshTrajectory start, double worstGuess, double tolerance) {
        this.worstGuess = worstGuess;
        this.tolerance = tolerance;
        forward = new ForwardPass(problem);
        backward = new BackwardPass(problem);
        policy = backward.over(start, damping * start.magnitude());
    }

    /** The best trajectory so far, with its feedback. */
    FeedbackPolicy policy() {
        return policy;
    }

    /** Whether another search has come to the same cost, roughly. */
    boolean agreesWith(TrajectoryOptimizer other) {
        return Math.abs(policy.trajectory.cost() - other.policy.trajectory.cost()) <= ROUGH * controllableCost();
    }

    private double magnitude() {
        return policy.trajectory.magnitude();
    }

    /** Goes on, for at most so many iterations, until the errors are below this multiple of the tolerance. */
    boolean converge(double looseness, int most) {
        double bestCost = policy.trajectory.cost();
        int idle = 0;
        for (int iteration = 0; iteration < most && forward.steps() < MOST_STEPS; iteration++) {
            double unit = tolerance * controllableCost();
            double[] errors = errors();
            double meshError = Arrays.stream(errors).sum();
            double stepError = Arrays.stream(policy.stepErrors).sum() / unit;
            double gap = Math.max(policy.gap, policy.decrease) / unit;
            boolean stuck = idle > SOME_IDLE;
            // Without curvature the gap is a first-order bound, which stays far above what is left to gain.
            double enough = stuck ? looseness / MINOR : looseness;
            if (gap <= enough && meshError <= enough && policy.decrease <= MINOR * looseness * unit) {
                return true;
            }
            if (idle > MOST_IDLE || damping > MOST_DAMPING) {
                return false;
            }
            // Newton's method is not worth more digits than the mesh has.
            Optional<int[]> pieces = Optional.empty();
            if (meshError > enough && gap <= (stuck ? 1 : MINOR) * meshError) {
                pieces = Optional.of(pieces(errors, looseness));
            } else if (stuck && stepError > looseness && policy.decrease <= stepError * unit) {
                pieces = Optional.of(pieces(policy.stepErrors, Math.max(looseness, MINOR * stepError) * unit));
            } else if (policy.trajectory.nearlySplit()) {
                pieces = Optional.of(new int[errors.length]);
            }
            Optional<MeshTrajectory> next = pieces.isPresent() ? forward.refined(policy, pieces.get()) : lineSearch();
            if (pieces.isPresent() && next.isEmpty()) {
                return false;
            }
            MeshTrajectory trajectory = next.orElse(policy.trajectory);
            double worthwhile =
                    MINOR * Math.max(looseness * unit, Math.min(stepError * unit, CLEAR_PROGRESS * controllableCost()));
            boolean progress = pieces.isPresent() || trajectory.cost() < bestCost - worthwhile;
            bestCost = progress ? trajectory.cost() : bestCost;
            idle = progress ? 0 : idle + 1;
            policy = backward.over(trajectory, damping * Math.min(controllableCost(), trajectory.magnitude()));
        }
        return false;
    }

    /** The part of the cost that the controls can change, so that a large constant does not pass for convergence. */
    private double controllableCost() {
        return Math.max(LEAST_CONTROLLABLE * magnitude(), Math.min(magnitude(), worstGuess - policy.trajectory.cost()));
    }

    /** Each interval's error over the tolerance. The final simulation mends most of a step's error, which so counts for less. */
    private double[] errors() {
        double[] errors = new double[policy.trajectory.size()];
        double shapeTolerance = tolerance * controllableCost();
        double stepTolerance = tolerance * magnitude() / MINOR;
        Arrays.setAll(errors, k -> policy.shapeErrors[k] / shapeTolerance + policy.stepErrors[k] / stepTolerance);
        return errors;
    }

    /** A line search, after which the damping follows how well the model foretold the cost. */
    private Optional<MeshTrajectory> lineSearch() {
        double share = 1;
        for (int halvings = 0; halvings < HALVINGS && Double.isFinite(policy.decrease); halvings++) {
            Optional<MeshTrajectory> trial = forward.trial(policy, share);
            double fall =
                    policy.merit(policy.trajectory) - trial.map(policy::merit).orElse(Double.NaN);
            double promised = share * (2 - share) * policy.decrease;
            double rounding = ROUNDING * magnitude();
            if (fall + rounding >= SUFFICIENT_DECREASE * promised) {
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
        double aim = Math.max(
                REFINEMENT_AIM * allowed, MOST_REDUCTION * Arrays.stream(errors).sum());
        double density = Math.sqrt(Math.sqrt(Arrays.stream(roots).sum() / aim));
        int[] pieces = new int[errors.length];
        Arrays.setAll(pieces, k -> (int) Math.min(MOST_PIECES, roots[k] * density + 0.7));
        return pieces;
    }
}
