package episweep.epidemics.symbolic.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The dual simplex method with Bland's rule, in exact arithmetic. Commons Math's rounds, and so would prove nothing. */
public final class DualSimplex {
    private static final int MOST_CELLS = 1_000_000;
    private static final int MOST_PIVOTS = 2_000;

    private DualSimplex() {}

    /** Some x ≥ 0 with A·x ≤ b, if there is one. The inequalities are given as the matrix [A b]. */
    public static Optional<List<Rational>> feasiblePoint(Matrix<Rational> inequalities) {
        int count = inequalities.rows().size();
        int unknowns = inequalities.width() - 1;
        int last = unknowns + count;
        WorkLimit.require((long) count * last <= MOST_CELLS);
        List<List<Rational>> tableau = Lists.tabulate(count, i -> {
            List<Rational> row = new ArrayList<>(inequalities.rows().get(i));
            row.addAll(unknowns, Lists.tabulate(count, slack -> slack == i ? Rational.ONE : Rational.ZERO));
            return row;
        });
        List<Integer> basis = new ArrayList<>(Lists.tabulate(count, i -> unknowns + i));
        for (int pivots = 0; ; pivots++) {
            WorkLimit.require(pivots < MOST_PIVOTS);
            List<Rational> values = Lists.tabulate(count, i -> tableau.get(i).get(last));
            List<Integer> violated = Lists.indices(count, i -> values.get(i).signum() < 0);
            if (violated.isEmpty()) {
                return Optional.of(Lists.scatter(values, basis, unknowns));
            }
            int leaving = Collections.min(violated, Comparator.comparing(basis::get));
            List<Integer> entering =
                    Lists.indices(last, j -> tableau.get(leaving).get(j).signum() < 0);
            if (entering.isEmpty()) {
                return Optional.empty();
            }
            Matrix.pivot(tableau, leaving, entering.get(0));
            basis.set(leaving, entering.get(0));
        }
    }
}
