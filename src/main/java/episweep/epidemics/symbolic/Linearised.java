package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.delay.DelayLinearization;
import episweep.epidemics.stability.delay.DelaySpectrum;
import episweep.epidemics.symbolic.SymbolicAnalysis.Root;
import episweep.epidemics.symbolic.SymbolicAnalysis.RouthHurwitz;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.linear.Eigenvalues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Some compartments' rates near an equilibrium, less the directions along which a total is conserved. */
final class Linearised {
    private static final int DELAY_ROOTS = 5;

    /** The Jacobian's rounding leaves the further digits without meaning. */
    private static final MathContext DIGITS = new MathContext(14);

    private final Setting setting;
    private final double[] state;
    private final List<Integer> chosen;
    private final List<ConservedTotal> totals;
    private final boolean delayed;

    /** The Jacobian with each total's keeper written in terms of the other members. */
    private final List<List<Double>> reduced;

    Linearised(Setting setting, double[] equilibrium, List<Integer> chosen, List<ConservedTotal> totals) {
        this.setting = setting;
        this.chosen = chosen;
        this.totals = totals;
        state = Arrays.stream(equilibrium).map(x -> Double.isNaN(x) ? 0 : x).toArray();
        List<Expr> rates = setting.model.rates();
        delayed = setting.isDelayed(rates);
        double[] jacobian = new Formulas(
                        Derivatives.jacobian(Epidemic.withoutDelays(rates), setting.state),
                        setting.state,
                        setting.parameters)
                .evaluate(0, state, setting.start.parameters());
        List<Integer> free = new ArrayList<>(chosen);
        free.removeAll(totals.stream().map(ConservedTotal::keeper).toList());
        reduced = Matrices.of(
                free,
                free,
                (i, j) -> jacobian[i * state.length + j]
                        - totals.stream()
                                .mapToDouble(total -> jacobian[i * state.length + total.keeper()] * total.weight(j))
                                .sum());
    }

    /** From right to left; none if they could not be found. */
    List<Root> roots() {
        List<Root> roots = delayed ? rightmost() : eigenvalues();
        roots.sort(Comparator.comparingDouble(Root::real)
                .thenComparingDouble(Root::imaginary)
                .reversed());
        return roots;
    }

    /** With delays the characteristic equation is no polynomial. */
    Optional<RouthHurwitz> criterion() {
        if (delayed || reduced.isEmpty() || reduced.size() > Hurwitz.HIGHEST_ORDER) {
            return Optional.empty();
        }
        Hurwitz test = Hurwitz.of(reduced.stream()
                .map(row -> row.stream().map(Ratio::of).toList())
                .toList());
        return Optional.of(
                new RouthHurwitz(decimals(test.coefficients()), decimals(test.determinants()), test.holds()));
    }

    private List<Root> eigenvalues() {
        int n = reduced.size();
        Eigenvalues eigenvalues = new Eigenvalues(n);
        double[] matrix =
                reduced.stream().flatMap(List::stream).mapToDouble(x -> x).toArray();
        List<Root> roots = new ArrayList<>();
        if (n > 0 && eigenvalues.compute(matrix, n, IntStream.range(0, n).toArray())) {
            for (int k = 0; k < eigenvalues.count(); k++) {
                roots.add(new Root(eigenvalues.real(k) + 0.0, eigenvalues.imaginary(k) + 0.0));
            }
        }
        return roots;
    }

    private List<Root> rightmost() {
        List<Root> roots = new ArrayList<>();
        int[] indices = chosen.stream().mapToInt(Integer::intValue).toArray();
        for (Spectrum.Root root : new DelaySpectrum(new DelayLinearization(setting.model))
                .rightmost(state, setting.start.parameters(), indices, totals.size(), DELAY_ROOTS)) {
            if (Double.isFinite(root.growth())) {
                roots.add(new Root(root.growth(), root.frequency()));
                roots.addAll(root.frequency() > 0 ? List.of(new Root(root.growth(), -root.frequency())) : List.of());
            }
        }
        return roots;
    }

    private static List<BigDecimal> decimals(List<Ratio> numbers) {
        return numbers.stream()
                .map(number -> number.rounded(DIGITS).stripTrailingZeros())
                .toList();
    }
}
