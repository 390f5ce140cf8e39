package episweep.epidemics.longrun;

import episweep.epidemics.longrun.TraceEquations.Trial;
import episweep.epidemics.longrun.late.LateModel;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.solver.Integrators;
import episweep.numerics.linear.Eigenvalues;
import episweep.numerics.shooting.TimeWindow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much a trace of infection grows in a period about the periodic disease-free state, if the new infections are
 * multiplied by μ: the logarithm of the spectral radius of the monodromy matrix of w′ = (μ·F(t) − V(t))·w.
 * Threads may share it.
 */
final class TraceGrowth {
    /** Up to this many infected compartments, the columns of the matrix cost less than following one trace until it mixes. */
    private static final int FEW = 5;

    private static final int MOST_PERIODS_TO_MIX = 256;

    /** A trace has mixed once its growth in two spans agrees to this many tolerances. */
    private static final double MIXED = 30;

    private final TraceEquations equations;
    private final int order;
    private final boolean hasDelays;

    private final Lazy<Integrator> onePeriod;
    private final Lazy<Integrator> threeSpans;

    TraceGrowth(LateModel model, DiseaseFreeOrbit orbit, BitSet spreading, long points) {
        order = spreading.cardinality();
        hasDelays = model.epidemic().hasDelays();
        equations = new TraceEquations(model, orbit, spreading);
        Problem problem = equations.problem();
        Observables thirds = new Observables(problem.observables().state(), List.of(1 / 3.0, 2 / 3.0, 1.0));
        onePeriod = new Lazy<>(() -> Integrators.of(TimeWindow.underWay(problem), points * order));
        threeSpans = new Lazy<>(() -> Integrators.of(TimeWindow.underWay(problem.observing(thirds)), points));
    }

    /** Whether the growth is linear in μ. */
    boolean isLinear() {
        return order == 1 && !hasDelays;
    }

    /** The growth in each trial, or NaN. */
    double[] of(List<Trial> trials, double toleranceFactor) {
        double[] growth = new double[trials.size()];
        Arrays.fill(growth, Double.NaN);
        if (hasDelays || order > FEW) {
            byMixing(trials, toleranceFactor, growth);
        }
        if (!hasDelays) {
            byMatrix(trials, toleranceFactor, growth);
        }
        return growth;
    }

    private void byMatrix(List<Trial> trials, double toleranceFactor, double[] growth) {
        List<Start> starts = new ArrayList<>(order * trials.size());
        for (int k = 0; k < growth.length; k++) {
            for (int j = 0; j < order && Double.isNaN(growth[k]); j++) {
                starts.add(equations.start(trials.get(k), 1, j, j + 1));
            }
        }
        List<Solution> runs = starts.isEmpty() ? List.of() : onePeriod.get().solve(starts, toleranceFactor);
        Eigenvalues multipliers = new Eigenvalues(order);
        for (int k = 0, first = 0; k < growth.length; k++) {
            if (Double.isNaN(growth[k])) {
                growth[k] = logarithmOfRadius(runs.subList(first, first + order), multipliers);
                first += order;
            }
        }
    }

    private double logarithmOfRadius(List<Solution> columns, Eigenvalues multipliers) {
        double largest = Double.NEGATIVE_INFINITY;
        for (Solution column : columns) {
            largest = Math.max(largest, column.failure().isEmpty() ? column.state()[order] : Double.NaN);
        }
        double[] matrix = new double[order * order];
        int[] all = new int[order];
        for (int j = 0; j < order; j++) {
            double[] column = columns.get(j).state();
            double size = StrictMath.exp(column[order] - largest);
            all[j] = j;
            for (int i = 0; i < order; i++) {
                matrix[i * order + j] = size * column[i];
            }
        }
        return multipliers.compute(matrix, order, all)
                ? largest + StrictMath.log(multipliers.spectralRadius() + Double.MIN_NORMAL)
                : Double.NaN;
    }

    /** The power method. With delays it is the only one, since the monodromy operator is then no matrix. */
    private void byMixing(List<Trial> trials, double toleranceFactor, double[] growth) {
        int most = hasDelays ? MOST_PERIODS_TO_MIX : order / 3;
        int[] periods =
                trials.stream().mapToInt(trial -> trial.point().periodsToMix).toArray();
        int[] open = IntStream.range(0, growth.length)
                .filter(k -> periods[k] <= most)
                .toArray();
        while (open.length > 0) {
            List<Start> starts = Arrays.stream(open)
                    .mapToObj(k -> equations.start(trials.get(k), 3 * periods[k], 0, order))
                    .toList();
            Iterator<Solution> runs =
                    threeSpans.get().solve(starts, toleranceFactor).iterator();
            for (int k : open) {
                growth[k] = mixedGrowth(runs.next(), MIXED * TraceEquations.TOLERANCE * toleranceFactor) / periods[k];
                periods[k] *= Double.isNaN(growth[k]) ? 2 : 1;
                trials.get(k).point().periodsToMix = periods[k];
            }
            open = Arrays.stream(open)
                    .filter(k -> Double.isNaN(growth[k]) && periods[k] <= most)
                    .toArray();
        }
    }

    private double mixedGrowth(Solution run, double tolerance) {
        if (run.failure().isPresent()) {
            return Double.NaN;
        }
        double[] sizes = run.samples().stream()
                .map(Solution.Sample::state)
                .mapToDouble(z ->
                        z[order] + StrictMath.log(Arrays.stream(z, 0, order).sum()))
                .toArray();
        double last = sizes[2] - sizes[1];
        return Math.abs(last - (sizes[1] - sizes[0])) <= tolerance * (1 + Math.abs(last)) ? last : Double.NaN;
    }
}
