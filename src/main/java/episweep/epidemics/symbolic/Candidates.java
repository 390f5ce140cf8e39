package episweep.epidemics.symbolic;

import episweep.epidemics.infection.Epidemic;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.linear.Lu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Weights for the two Lyapunov forms, in floating point, where no proof has given them. They are by compartment. */
final class Candidates {
    private Candidates() {}

    /** Each of the spreading weighs as much as all the infections that descend from it. */
    static Optional<double[]> linear(DiseaseFreeLinearization outset) {
        return outset.turnover(1)
                .map(lu -> {
                    double[] descendants = outset.infectiousness();
                    lu.solve(descendants);
                    return spread(descendants, outset.spreading, outset.state.length);
                })
                .filter(weights -> outset.spreading.stream().allMatch(i -> weights[i] > 0));
    }

    /**
     * The infected are weighted so that the flows among them balance at the equilibrium (Guo, Li and Shuai, 2008). The
     * susceptible weigh as much as those they become, and then so do those who become susceptible; or neither counts.
     */
    static List<double[]> volterra(Setting setting, Epidemic epidemic, List<Integer> spreading, double[] state) {
        int size = state.length;
        double[] at = Arrays.stream(state).map(x -> Double.isNaN(x) ? 0 : x).toArray();
        double[] infections = evaluate(setting, epidemic.newInfections(), at);
        double[] byInfection = evaluate(setting, jacobian(setting, epidemic.newInfections()), at);
        List<Expr> transitions = jacobian(setting, epidemic.transitions());
        double[] byTransition = evaluate(setting, transitions, at);
        int n = spreading.size();
        if (n == 0) {
            return List.of();
        }
        Lu lu = new Lu(n);
        double[] balance = lu.matrix();
        for (int a = 0; a < n; a++) {
            int i = spreading.get(a);
            double all = spreading.stream()
                    .mapToDouble(j -> Math.max(0, byInfection[i * size + j]) * at[j])
                    .sum();
            for (int b = 0; b < n; b++) {
                int j = spreading.get(b);
                double share = all > 0 ? Math.max(0, byInfection[i * size + j]) * at[j] / all : 0;
                double flow = a == b ? 0 : infections[i] * share + Math.max(0, byTransition[i * size + j]) * at[j];
                balance[b * n + a] += flow;
                balance[a * n + a] -= flow;
            }
        }
        Arrays.fill(balance, 0, n, 0);
        balance[0] = 1;
        double[] solution = new double[n];
        solution[0] = 1;
        if (!lu.factor(n)) {
            return List.of();
        }
        lu.solve(solution);
        double[] infectedOnly = spread(solution, spreading, size);
        List<Integer> uninfected = new ArrayList<>(Matrices.indices(size));
        uninfected.removeIf(i -> Arrays.binarySearch(epidemic.infected(), i) >= 0 || !(state[i] > 0));
        double[] withSusceptible = extend(infectedOnly, uninfected, byInfection);
        double[] calm = at.clone();
        Arrays.stream(epidemic.infected()).forEach(i -> calm[i] = 0);
        double[] byMovement = evaluate(setting, transitions, calm);
        double[] withAll = withSusceptible;
        for (int round = 0; round < Math.min(uninfected.size(), 20); round++) {
            withAll = extend(withAll, uninfected, byMovement);
        }
        return spreading.stream().allMatch(i -> infectedOnly[i] > 0)
                ? List.of(withAll, withSusceptible, infectedOnly)
                : List.of();
    }

    /** Gives each of the uninfected that has no weight the mean of the weighted compartments that it feeds. */
    private static double[] extend(double[] weights, List<Integer> uninfected, double[] jacobian) {
        double[] extended = weights.clone();
        for (int j : uninfected) {
            double weighted = 0;
            double feed = 0;
            for (int i = 0; i < weights.length; i++) {
                double slope = weights[i] > 0 ? Math.max(0, jacobian[i * weights.length + j]) : 0;
                weighted += weights[i] * slope;
                feed += slope;
            }
            extended[j] = weights[j] == 0 && feed > 0 ? weighted / feed : weights[j];
        }
        return extended;
    }

    private static double[] spread(double[] values, List<Integer> places, int size) {
        double[] weights = new double[size];
        for (int k = 0; k < places.size(); k++) {
            weights[places.get(k)] = values[k] / values[0];
        }
        return weights;
    }

    private static List<Expr> jacobian(Setting setting, List<Expr> formulas) {
        return Derivatives.jacobian(Epidemic.withoutDelays(formulas), setting.state);
    }

    private static double[] evaluate(Setting setting, List<Expr> formulas, double[] at) {
        return new Formulas(Epidemic.withoutDelays(formulas), setting.state, setting.parameters)
                .evaluate(0, at, setting.start.parameters());
    }
}
