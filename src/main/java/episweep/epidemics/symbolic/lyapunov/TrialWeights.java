package episweep.epidemics.symbolic.lyapunov;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.epidemics.symbolic.reproduction.DiseaseFreeLinearization;
import episweep.numerics.linear.Lu;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Weights by compartment for the two Lyapunov functions, in floating point, to be tried where no proof gives them. */
final class TrialWeights {
    /** Weights are passed back along a chain of uninfected compartments for at most this many links. */
    private static final int LONGEST_CHAIN = 20;

    private TrialWeights() {}

    /** For the linear function: a spreading compartment weighs as much as all the infections that descend from it. */
    static Optional<double[]> linear(NumericalAnalysis numerical, DiseaseFreeLinearization linearization) {
        return linearization.factorTransposed(1).flatMap(lu -> solve(lu, linearization.infectiousness(), numerical));
    }

    /**
     * For Volterra's function. The infected are weighted so that the flows among them balance at the equilibrium (Guo,
     * Li and Shuai, 2008). The first trial also weighs the susceptible as those they become, and likewise all who become
     * susceptible. The second leaves out the latter, and the third has the infected alone.
     */
    static List<double[]> volterra(NumericalAnalysis numerical, double[] equilibrium) {
        SymbolicModel model = numerical.model;
        List<Integer> spreading = numerical.spreading;
        int size = model.size();
        int n = spreading.size();
        if (n == 0) {
            return List.of();
        }
        double[] x = SymbolicModel.withEmptyAccumulators(equilibrium);
        Epidemic epidemic = numerical.dynamics.epidemic();
        UnaryOperator<double[]> transitionJacobian = model.compileJacobian(epidemic.transitions());
        double[] infections = model.compile(epidemic.newInfections()).apply(x);
        double[] byInfection = model.compileJacobian(epidemic.newInfections()).apply(x);
        double[] byTransition = transitionJacobian.apply(x);
        Lu lu = new Lu(n);
        double[] laplacian = lu.matrix();
        for (int a = 0; a < n; a++) {
            int i = spreading.get(a);
            double[] causes = spreading.stream()
                    .mapToDouble(j -> Math.max(0, byInfection[i * size + j]) * x[j])
                    .toArray();
            double allCauses = Arrays.stream(causes).sum();
            for (int b = 0; b < n; b++) {
                int j = spreading.get(b);
                double share = allCauses > 0 ? causes[b] / allCauses : 0;
                double flow = a == b ? 0 : infections[i] * share + Math.max(0, byTransition[i * size + j]) * x[j];
                laplacian[b * n + a] += flow;
                laplacian[a * n + a] -= flow;
            }
        }
        // The balances fix the weights only up to a factor, so the first balance gives way to "the first weight is 1".
        double[] first = new double[n];
        first[0] = 1;
        System.arraycopy(first, 0, laplacian, 0, n);
        Optional<double[]> ofInfected = lu.factor(n) ? solve(lu, first, numerical) : Optional.empty();
        if (ofInfected.isEmpty()) {
            return List.of();
        }
        List<Integer> uninfected = Lists.indices(size, i -> !numerical.infected.contains(i) && x[i] > 0);
        double[] withSusceptible = passBack(ofInfected.get(), uninfected, byInfection);
        numerical.infected.forEach(i -> x[i] = 0);
        double[] byMovement = transitionJacobian.apply(x);
        double[] withAll = withSusceptible;
        for (int link = 0; link < Math.min(uninfected.size(), LONGEST_CHAIN); link++) {
            withAll = passBack(withAll, uninfected, byMovement);
        }
        return List.of(withAll, withSusceptible, ofInfected.get());
    }

    /** Solves for the weights of the spreading, over the first of them, and gives them if they are all positive. */
    private static Optional<double[]> solve(Lu lu, double[] rightSide, NumericalAnalysis numerical) {
        lu.solve(rightSide);
        double[] weights = new double[numerical.model.size()];
        for (int k = 0; k < rightSide.length; k++) {
            weights[numerical.spreading.get(k)] = rightSide[k] / rightSide[0];
        }
        return numerical.spreading.stream().allMatch(i -> weights[i] > 0) ? Optional.of(weights) : Optional.empty();
    }

    /** Gives each of the uninfected that has no weight the mean weight of the weighted compartments that it feeds. */
    private static double[] passBack(double[] weights, List<Integer> uninfected, double[] jacobian) {
        double[] extended = weights.clone();
        for (int j : uninfected) {
            double weighted = 0;
            double outflow = 0;
            for (int i = 0; i < weights.length; i++) {
                double slope = weights[i] > 0 ? Math.max(0, jacobian[i * weights.length + j]) : 0;
                weighted += weights[i] * slope;
                outflow += slope;
            }
            extended[j] = weights[j] == 0 && outflow > 0 ? weighted / outflow : weights[j];
        }
        return extended;
    }
}
