package episweep.numerics.shooting;

import episweep.input.expression.Expr;
import episweep.numerics.integrate.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns delay equations into ordinary ones (Breda and others, 2016). The past of each delayed value becomes a polynomial,
 * whose values at Chebyshev points are further variables. For a smooth solution the error falls faster than any power of
 * their number. They follow the problem's own variables: for each delayed value, from the recent past to the full lag.
 */
public final class CollocatedHistory {
    private CollocatedHistory() {}

    /** The problem without delays. It must have no events, and its lags must be positive. */
    public static Problem of(Problem problem, int points) {
        List<Problem.Variable> added = new ArrayList<>();
        Map<Expr, Expr> oldest = new HashMap<>();
        for (Expr delayed : problem.delayedValues()) {
            List<Expr> values = new ArrayList<>(List.of(delayed.arg(0)));
            for (int k = 0; k < points; k++) {
                values.add(Expr.symbol("$history " + (added.size() + k)));
            }
            for (int k = 1; k <= points; k++) {
                added.add(new Problem.Variable(
                        values.get(k), slope(values, k).times(2).over(delayed.arg(1))));
            }
            oldest.put(delayed, values.get(points));
        }
        Problem plain = problem.rewritten(formulas -> Expr.substitute(formulas, oldest));
        return plain.with(Problem.concat(plain.variables(), added), plain.parameters(), plain.events());
    }

    /** A row of the Chebyshev differentiation matrix on [−1, 1], written in differences so that a constant has no slope. */
    private static Expr slope(List<Expr> values, int row) {
        int last = values.size() - 1;
        Expr slope = Expr.ZERO;
        for (int j = 0; j <= last; j++) {
            if (j != row) {
                double ratio = (row == last ? 2.0 : 1.0) / (j == 0 || j == last ? 2 : 1);
                double gap = StrictMath.cos(row * Math.PI / last) - StrictMath.cos(j * Math.PI / last);
                double entry = ((row + j) % 2 == 0 ? ratio : -ratio) / gap;
                slope = slope.plus(values.get(j).minus(values.get(row)).times(entry));
            }
        }
        return slope;
    }
}
