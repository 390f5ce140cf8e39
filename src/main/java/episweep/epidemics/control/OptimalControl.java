package episweep.epidemics.control;

import episweep.epidemics.control.Optimum.CostedRun;
import episweep.epidemics.control.Optimum.Verdict;
import episweep.epidemics.control.mesh.ControlProblem;
import episweep.epidemics.control.mesh.ControlProblemAtPoint;
import episweep.epidemics.control.mesh.ControlledDynamics;
import episweep.epidemics.control.mesh.MeshTrajectory;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.events.SmoothIntervals.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A compiled control problem, ready to be solved at many points. Threads may share it. */
public final class OptimalControl {
    /** The cost's relative error is the system's relative tolerance, within these limits. */
    private static final double FINEST = 1e-8;

    private static final double COARSEST = 1e-4;

    /** The multiple of the tolerance within which the ordinary integrator must get the search's cost. */
    private static final double AGREEMENT = 100;

    private static final int ROUGH_ITERATIONS = 60;
    private static final int MOST_ITERATIONS = 500;

    private final ControlledDynamics dynamics;
    private final ControlledSimulation simulation;

    /** Each control's ordinary value. */
    private final Formulas ordinaryValues;

    private final double tolerance;
    private final double simulationTolerance;

    public OptimalControl(ControlProblem problem) {
        dynamics = new ControlledDynamics(problem);
        simulation = new ControlledSimulation(problem);
        ordinaryValues = new Formulas(
                problem.controlSymbols(), List.of(), problem.system().parameters());
        simulationTolerance = problem.system().relativeTolerance();
        tolerance = Math.max(FINEST, Math.min(COARSEST, simulationTolerance));
    }

    /** Solves one point. Among the parameters, each control has its ordinary value. */
    public Optimum solve(double[] parameters, double[] initial) {
        ControlProblemAtPoint problem = new ControlProblemAtPoint(dynamics, parameters, initial);
        double[] ordinary = ordinaryValues.evaluate(0, initial, parameters);
        CostedRun uncontrolled = simulation.constant(problem, ordinary);
        if (problem.badlyBounded()) {
            Failure failure = new Failure(Failure.Kind.BAD_BOUNDS, 0, Failure.NO_CULPRIT, new double[0]);
            return new Optimum(
                    Verdict.NO_START, new CostedRun(uncontrolled.solution().failed(failure), Double.NaN), uncontrolled);
        }
        double[] allowed = new double[ordinary.length];
        Arrays.setAll(allowed, j -> problem.clamp(j, ordinary[j]));
        List<MeshTrajectory> guesses = guesses(problem, allowed);
        if (guesses.isEmpty()) {
            return new Optimum(Verdict.NO_START, simulation.constant(problem, allowed), uncontrolled);
        }
        TrajectoryOptimizer search = mostPromising(problem, guesses);
        Verdict verdict = search.converge(1, MOST_ITERATIONS) ? Verdict.CONVERGED : Verdict.UNFINISHED;
        MeshTrajectory trajectory = search.policy().trajectory;

        // Where the best is to do nothing, nothing is averted, and not the difference between two rounding errors.
        CostedRun controlled = trajectory.holds(ordinary) ? uncontrolled : apply(problem, search.policy());
        if (new JumpDetector(problem).along(trajectory)) {
            verdict = Verdict.NOT_SMOOTH;
        } else if (verdict == Verdict.CONVERGED && !confirms(controlled, trajectory)) {
            verdict = Verdict.UNCONFIRMED;
        }
        return new Optimum(verdict, controlled, uncontrolled);
    }

    private CostedRun apply(ControlProblemAtPoint problem, FeedbackPolicy policy) {
        CostedRun plain = simulation.follow(problem, policy, false);
        if (confirms(plain, policy.trajectory)) {
            return plain;
        }
        CostedRun corrected = simulation.follow(problem, policy, true);
        boolean better = corrected.cost() < plain.cost() || Double.isNaN(plain.cost());
        return better || confirms(corrected, policy.trajectory) ? corrected : plain;
    }

    /**
     * Holding a disease down and letting it pass can both be local optima, so the first two guesses and the cheapest get
     * a rough search. The others get one only if those end apart.
     */
    private TrajectoryOptimizer mostPromising(ControlProblemAtPoint problem, List<MeshTrajectory> guesses) {
        DoubleSummaryStatistics starts =
                guesses.stream().mapToDouble(MeshTrajectory::cost).summaryStatistics();
        List<TrajectoryOptimizer> searches = new ArrayList<>();
        for (MeshTrajectory guess : guesses) {
            if (searches.size() < 2
                    || guess.cost() == starts.getMin()
                    || !searches.stream().allMatch(searches.get(0)::agreesWith)) {
                TrajectoryOptimizer search = new TrajectoryOptimizer(problem, guess, starts.getMax(), tolerance);
                search.converge(TrajectoryOptimizer.ROUGH / tolerance, ROUGH_ITERATIONS);
                searches.add(search);
            }
        }
        return Collections.min(
                searches,
                Comparator.comparingDouble(search -> search.policy().trajectory.cost()));
    }

    private boolean confirms(CostedRun trial, MeshTrajectory trajectory) {
        double allowed = AGREEMENT * Math.max(tolerance, simulationTolerance) * trajectory.magnitude();
        return Math.abs(trial.cost() - trajectory.cost()) <= allowed;
    }

    /** The trajectories of constant controls: all at their lowest, highest, ordinary and middle values. */
    private List<MeshTrajectory> guesses(ControlProblemAtPoint problem, double[] ordinary) {
        double[] middle = new double[ordinary.length];
        Arrays.setAll(middle, j -> problem.low[j] + (problem.high[j] - problem.low[j]) / 2);
        List<double[]> tried = new ArrayList<>();
        List<MeshTrajectory> trajectories = new ArrayList<>();
        List<Interval> smoothIntervals = dynamics.smoothIntervals.at(problem.parameters, ForwardPass.MOST_INTERVALS);
        ForwardPass forward = new ForwardPass(problem);
        for (double[] controls : List.of(problem.low, problem.high, ordinary, middle)) {
            if (!smoothIntervals.isEmpty() && tried.stream().noneMatch(other -> Arrays.equals(other, controls))) {
                tried.add(controls);
                forward.constant(controls, smoothIntervals).ifPresent(trajectories::add);
            }
        }
        return trajectories;
    }
}
