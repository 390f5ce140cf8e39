package episweep.epidemics.cycle;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.longrun.late.Undecided;
import episweep.numerics.linear.Lu;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A weighted sum of the variables that neither the rates nor the events change.
 *
 * @param keeper the member whose equation it replaces; its weight is 1 here and 0 in the other totals
 */
@SuppressWarnings("ArrayRecordComponent") // Totals are never compared.
record LinearTotal(int keeper, double[] weights) {
    /** A change below this share of the sizes that make it is rounding. */
    private static final double KEPT = 1e-9;

    double of(double[] state) {
        return Vectors.dot(weights, state);
    }

    /** Those of the rates' totals that the events keep. Where events move people between totals, they keep the sum. */
    static List<LinearTotal> of(
            List<ConservedTotal> ofRates, CycleEquations equations, double[] parameters, double scale) {
        double[] generic = genericState(equations, scale, 2);
        List<LinearTotal> kept = new ArrayList<>();
        LinearTotal merged = null;
        for (ConservedTotal total : ofRates) {
            LinearTotal own = new LinearTotal(total.keeper(), Arrays.copyOf(total.weights, equations.size));
            if (equations.size > equations.compartments) {
                own.addHistory(equations, parameters, scale);
            }
            if (own.survivesEvents(equations, parameters, generic)) {
                kept.add(own);
            } else {
                merged = merged == null ? own : merged.plus(own);
            }
        }
        if (merged != null && merged.survivesEvents(equations, parameters, generic)) {
            kept.add(merged);
        }
        return kept;
    }

    private LinearTotal plus(LinearTotal other) {
        double[] sum = weights.clone();
        Arrays.setAll(sum, i -> sum[i] + other.weights[i]);
        return new LinearTotal(keeper, sum);
    }

    private boolean survivesEvents(CycleEquations equations, double[] parameters, double[] state) {
        return equations.jumps.stream()
                .allMatch(jump -> Math.abs(of(jump.evaluate(1, state, parameters)) - of(state)) <= KEPT * size(state));
    }

    /** Weighs the history so that it counts those whom a delay holds. That is exact if the delayed flows are linear. */
    private void addHistory(CycleEquations equations, double[] parameters, double scale) {
        int first = equations.compartments;
        int n = equations.size - first;
        double[] state = genericState(equations, scale, 2);
        double[] rates = equations.rates.evaluate(0, state, parameters);
        Lu lu = new Lu(n);
        double[] history = new double[n];
        for (int j = 0; j < n; j++) {
            double[] moved = state.clone();
            moved[first + j] += scale;
            double[] changed = equations.rates.evaluate(0, moved, parameters);
            history[j] = of(rates) - of(changed);
            for (int i = 0; i < n; i++) {
                lu.matrix()[j * n + i] = changed[first + i] - rates[first + i];
            }
        }
        if (lu.factor(n)) {
            lu.solve(history);
            System.arraycopy(history, 0, weights, first, n);
        }
        double[] elsewhere = equations.rates.evaluate(0, genericState(equations, scale, 5), parameters);
        if (!(Math.abs(of(elsewhere)) <= KEPT * size(elsewhere))) {
            throw new Undecided("none is sought, because a delay holds part of a conserved total by a nonlinear flow");
        }
    }

    private double size(double[] values) {
        return IntStream.range(0, weights.length)
                .mapToDouble(i -> Math.abs(weights[i] * values[i]))
                .sum();
    }

    private static double[] genericState(CycleEquations equations, double scale, double variant) {
        return IntStream.range(0, equations.size)
                .mapToDouble(i -> scale / equations.compartments / Math.sqrt(i + variant))
                .toArray();
    }
}
