package episweep.control;

import episweep.control.Optimum.Verdict;
import episweep.solve.Legs.Leg;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A compiled control problem, ready to be solved at many points. Threads may share it. */
public final class OptimalControl {
    /** The cost's relative error is the system's relative tolerance, within these limits. */
    private static final double FINEST = 1e-8;

    private static final double COARSEST = 1e-4;

    /** The multiple of the tolerance within which the ordinary solver must get the search's cost. */
    private static final double AGREEMENT = 100;

    private static final double ROUGH = 2e-3;
    private static final int ROUGH_ITERATIONS = 60;
    private static final int MOST_ITERATIONS = 500;

    private final Dynamics dynamics;
    private final Replay replay;
    private final double tolerance;
    private final double replayTolerance;

    public OptimalControl(ControlProblem problem) {
        dynamics = new Dynamics(problem);
        replay = new Replay(problem);
        replayTolerance = problem.system().relativeTolerance();
        tolerance = Math.max(FINEST, Math.min(COARSEST, replayTolerance));
    }

    /** Solves one point. Among the parameters, each control has its ordinary value. */
    public Optimum solve(double[] parameters, double[] initial) {
        Instance instance = new Instance(dynamics, parameters, initial);
        double[] ordinary = replay.ordinaryValues(parameters);
        if (instance.badlyBounded()) {
            return new Optimum(Verdict.BAD_BOUNDS, Optional.empty(), replay.constant(instance, ordinary, Double.NaN));
        }
        double[] allowed = new double[ordinary.length];
        Arrays.setAll(allowed, j -> instance.clamp(j, ordinary[j]));
        List<Path> guesses = guesses(instance, allowed);
        if (guesses.isEmpty()) {
            Trial held = replay.constant(instance, allowed, Double.NaN);
            return new Optimum(Verdict.NO_START, Optional.of(held), replay.constant(instance, ordinary, Double.NaN));
        }
        Search search = mostPromising(instance, guesses);
        boolean converged = search.converge(1, MOST_ITERATIONS);

        Trial controlled = replay.follow(instance, search.policy(), false);
        if (!confirms(controlled, search)) {
            Trial corrected = replay.follow(instance, search.policy(), true);
            boolean better = corrected.cost() < controlled.cost() || Double.isNaN(controlled.cost());
            controlled = better || confirms(corrected, search) ? corrected : controlled;
        }
        Verdict verdict = converged ? Verdict.CONVERGED : Verdict.UNFINISHED;
        if (new Jumps(instance).along(search.policy().path)) {
            verdict = Verdict.NOT_SMOOTH;
        } else if (converged && !confirms(controlled, search)) {
            verdict = Verdict.UNCONFIRMED;
        }
        return new Optimum(verdict, Optional.of(controlled), replay.constant(instance, ordinary, search.magnitude()));
    }

    /** Epidemics have local optima, such as holding the disease down or letting it pass, so every guess gets a rough search. */
    private Search mostPromising(Instance instance, List<Path> guesses) {
        double worst = guesses.stream().mapToDouble(Path::cost).max().orElseThrow();
        List<Search> searches = guesses.stream()
                .map(guess -> new Search(instance, guess, worst, tolerance))
                .toList();
        searches.forEach(search -> search.converge(ROUGH / tolerance, ROUGH_ITERATIONS));
        return Collections.min(
                searches,
                Comparator.comparingDouble(search -> search.policy().path.cost()));
    }

    private boolean confirms(Trial trial, Search search) {
        double allowed = AGREEMENT * Math.max(tolerance, replayTolerance) * search.magnitude();
        return Math.abs(trial.cost() - search.policy().path.cost()) <= allowed;
    }

    /** The paths of constant controls: the ordinary values, then all at their lowest, middle and highest. */
    private List<Path> guesses(Instance instance, double[] ordinary) {
        double[] middle = new double[ordinary.length];
        Arrays.setAll(middle, j -> instance.low[j] + (instance.high[j] - instance.low[j]) / 2);
        List<double[]> tried = new ArrayList<>();
        List<Path> paths = new ArrayList<>();
        List<Leg> legs = dynamics.legs.of(instance.parameters, Rollout.MOST_INTERVALS);
        Rollout rollout = new Rollout(instance);
        for (double[] controls : List.of(ordinary, instance.low, middle, instance.high)) {
            if (!legs.isEmpty() && tried.stream().noneMatch(other -> Arrays.equals(other, controls))) {
                tried.add(controls);
                rollout.constant(controls, legs).ifPresent(paths::add);
            }
        }
        return paths;
    }
}
