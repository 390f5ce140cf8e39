package episweep.epidemics.control.mesh;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The entries of a matrix of formulas that are not identically zero, compiled, row after row. */
public final class SparseFormulas {
    public final int[] rows;
    public final int[] columns;
    public final Formulas entries;

    private SparseFormulas(List<Expr> all, int width, List<Expr> variables, List<Expr> parameters) {
        int[] kept =
                IntStream.range(0, all.size()).filter(k -> !all.get(k).is(0)).toArray();
        rows = IntStream.of(kept).map(k -> k / width).toArray();
        columns = IntStream.of(kept).map(k -> k % width).toArray();
        entries = new Formulas(IntStream.of(kept).mapToObj(all::get).toList(), variables, parameters);
    }

    static SparseFormulas jacobian(List<Expr> formulas, List<Expr> point, List<Expr> parameters) {
        return new SparseFormulas(Derivatives.jacobian(formulas, point), point.size(), point, parameters);
    }

    /** The second derivatives by the point, on and below the diagonal. The variables include the point. */
    static SparseFormulas hessian(Expr formula, List<Expr> point, List<Expr> variables, List<Expr> parameters) {
        List<Expr> all = new ArrayList<>(Derivatives.jacobian(Derivatives.jacobian(List.of(formula), point), point));
        for (int i = 0; i < point.size(); i++) {
            for (int j = i + 1; j < point.size(); j++) {
                all.set(i * point.size() + j, Expr.ZERO);
            }
        }
        return new SparseFormulas(all, point.size(), variables, parameters);
    }

    int size() {
        return rows.length;
    }
}
