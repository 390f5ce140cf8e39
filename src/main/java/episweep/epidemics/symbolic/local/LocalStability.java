package episweep.epidemics.symbolic.local;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.stability.delay.DelayLinearization;
import episweep.epidemics.stability.delay.DelaySpectrum;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.numerics.linear.Eigenvalues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * The linearization of some compartments' rates at an equilibrium, less the directions along which a total is conserved.
 *
 * @param roots from right to left: the eigenvalues, or with delays the rightmost characteristic roots, if they are found
 * @param routhHurwitz empty for a large model, and with delays, whose characteristic equation is no polynomial
 */
public record LocalStability(List<Complex> roots, Optional<RouthHurwitz> routhHurwitz) {
    private static final int DELAY_ROOTS = 5;

    public static LocalStability of(
            SymbolicModel model,
            double[] equilibrium,
            List<Integer> chosen,
            List<ConservedTotal> totals,
            WorkLimit limit) {
        double[] state = SymbolicModel.withEmptyAccumulators(equilibrium);
        if (model.isDelayed()) {
            return new LocalStability(
                    sorted(limit, () -> rightmostRoots(model, state, chosen, totals.size())), Optional.empty());
        }
        List<Integer> free = new ArrayList<>(chosen);
        totals.forEach(total -> free.remove(Integer.valueOf(total.keeper())));
        int n = free.size();
        List<Integer> all = Lists.indices(n);
        return limit.attempt("a Jacobian", () -> reducedJacobian(model, state, free, totals))
                .filter(jacobian -> n > 0)
                .map(jacobian -> new LocalStability(
                        sorted(limit, () -> eigenvalues(jacobian.clone(), n)),
                        n > RouthHurwitz.HIGHEST_ORDER
                                ? Optional.empty()
                                : limit.attempt(
                                        "Hurwitz determinants",
                                        () -> RouthHurwitz.of(
                                                Matrix.of(all, all, (i, j) -> Rational.of(jacobian[i * n + j]))))))
                .orElse(new LocalStability(List.of(), Optional.empty()));
    }

    /** The Jacobian of the free compartments, once each total has been solved for the one compartment that keeps it. */
    private static double[] reducedJacobian(
            SymbolicModel model, double[] state, List<Integer> free, List<ConservedTotal> totals) {
        double[] whole = model.compileJacobian(model.source.rates()).apply(state);
        double[] reduced = new double[free.size() * free.size()];
        Arrays.setAll(reduced, k -> {
            int row = free.get(k / free.size()) * state.length;
            int j = free.get(k % free.size());
            return whole[row + j]
                    - totals.stream()
                            .mapToDouble(total -> whole[row + total.keeper()] * total.weight(j))
                            .sum();
        });
        return reduced;
    }

    private static List<Complex> eigenvalues(double[] matrix, int n) {
        Eigenvalues found = new Eigenvalues(n);
        int count = found.compute(matrix, n, IntStream.range(0, n).toArray()) ? found.count() : 0;
        return Lists.tabulate(count, k -> new Complex(found.real(k) + 0.0, found.imaginary(k) + 0.0));
    }

    private static List<Complex> rightmostRoots(
            SymbolicModel model, double[] state, List<Integer> chosen, int neutral) {
        int[] indices = chosen.stream().mapToInt(Integer::intValue).toArray();
        return new DelaySpectrum(new DelayLinearization(model.source))
                .rightmost(state, model.point.parameters(), indices, neutral, DELAY_ROOTS).stream()
                        .filter(root -> Double.isFinite(root.growth()))
                        .map(root -> new Complex(root.growth(), root.frequency()))
                        .flatMap(root -> root.getImaginary() > 0 ? Stream.of(root, root.conjugate()) : Stream.of(root))
                        .toList();
    }

    private static List<Complex> sorted(WorkLimit limit, Supplier<List<Complex>> roots) {
        return limit.attempt("characteristic roots", roots).orElse(List.of()).stream()
                .sorted(Comparator.comparingDouble(Complex::getReal)
                        .thenComparingDouble(Complex::getImaginary)
                        .reversed())
                .toList();
    }
}
