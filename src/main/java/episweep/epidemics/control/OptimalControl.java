package episweep.epidemics.control;

import episweep.epidemics.control.Optimum.Verdict;
import episweep.epidemics.control.Replay.Trial;
import episweep.numerics.integrate.SmoothIntervals.Leg;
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

    /** The multiple of the tolerance within which the ordinary solver must get the search's cost. */
    private static final double AGREEMENT = 100;

    private static final int ROUGH_ITERATIONS = 60;
    private static final int MOST_ITERATIONS = 500;

    private final ControlledDynamics dynamics;
    private final Replay replay;
    private final double tolerance;
    private final double replayTolerance;

    public OptimalControl(ControlProblem problem) {
        dynamics = new ControlledDynamics(problem);
        replay = new Replay(problem);
        replayTolerance = problem.system().relativeTolerance();
        tolerance = Math.max(FINEST, Math.min(COARSEST, replayTolerance));
    }

    /** Solves one point. Among the parameters, each control has its ordinary value. */
    public Optimum solve(double[] parameters, double[] initial) {
        Instance instance = new Instance(dynamics, parameters, initial);
        double[] ordinary = replay.ordinaryValues(parameters);
        Trial uncontrolled = replay.constant(instance, ordinary);
        if (instance.badlyBounded()) {
            return new Optimum(replay, Verdict.BAD_BOUNDS, uncontrolled, uncontrolled);
        }
        double[] allowed = new double[ordinary.length];
        Arrays.setAll(allowed, j -> instance.clamp(j, ordinary[j]));
        List<Path> guesses = guesses(instance, allowed);
        if (guesses.isEmpty()) {
            return new Optimum(replay, Verdict.NO_START, replay.constant(instance, allowed), uncontrolled);
        }
        Search search = mostPromising(instance, guesses);
        Verdict verdict = search.converge(1, MOST_ITERATIONS) ? Verdict.CONVERGED : Verdict.UNFINISHED;
        Path path = search.policy().path;

        // Where the best is to do nothing, nothing is averted, and not the difference between two rounding errors.
        Trial controlled = path.holds(ordinary) ? uncontrolled : apply(instance, search.policy());
        if (new Jumps(instance).along(path)) {
            verdict = Verdict.NOT_SMOOTH;
        } else if (verdict == Verdict.CONVERGED && !confirms(controlled, path)) {
            verdict = Verdict.UNCONFIRMED;
        }
        return new Optimum(replay, verdict, controlled, uncontrolled);
    }

    private Trial apply(Instance instance, Policy policy) {
        Trial plain = replay.follow(instance, policy, false);
        if (confirms(plain, policy.path)) {
            return plain;
        }
        Trial corrected = replay.follow(instance, policy, true);
        boolean better = corrected.cost() < plain.cost() || Double.isNaN(plain.cost());
        return better || confirms(corrected, policy.path) ? corrected : plain;
    }

    /**
     * Holding a disease down and letting it pass can both be local optima, so the first two guesses and the cheapest get
     * a rough search. The others get one only if those end apart.
     */
    private Search mostPromising(Instance instance, List<Path> guesses) {
        DoubleSummaryStatistics starts =
                guesses.stream().mapToDouble(Path::cost).summaryStatistics();
        List<Search> searches = new ArrayList<>();
        for (Path guess : guesses) {
            if (searches.size() < 2
                    || guess.cost() == starts.getMin()
                    || !searches.stream().allMatch(searches.get(0)::agreesWith)) {
                Search search = new Search(instance, guess, starts.getMax(), tolerance);
                search.converge(Search.ROUGH / tolerance, ROUGH_ITERATIONS);
                searches.add(search);
            }
        }
        return Collections.min(
                searches,
                Comparator.comparingDouble(search -> search.policy().path.cost()));
    }

    private boolean confirms(Trial trial, Path path) {
        double allowed = AGREEMENT * Math.max(tolerance, replayTolerance) * path.magnitude();
        return Math.abs(trial.cost() - path.cost()) <= allowed;
    }

    /** The paths of constant controls: all at their lowest, highest, ordinary and middle values. */
    private List<Path> guesses(Instance instance, double[] ordinary) {
        double[] middle = new double[ordinary.length];
        Arrays.setAll(middle, j -> instance.low[j] + (instance.high[j] - instance.low[j]) / 2);
        List<double[]> tried = new ArrayList<>();
        List<Path> paths = new ArrayList<>();
        List<Leg> legs = dynamics.legs.of(instance.parameters, Rollout.MOST_INTERVALS);
        Rollout rollout = new Rollout(instance);
        for (double[] controls : List.of(instance.low, instance.high, ordinary, middle)) {
            if (!legs.isEmpty() && tried.stream().noneMatch(other -> Arrays.equals(other, controls))) {
                tried.add(controls);
                rollout.constant(controls, legs).ifPresent(paths::add);
            }
        }
        return paths;
    }
}
