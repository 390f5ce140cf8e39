package episweep.control;

import episweep.compile.Formulas;
import episweep.expression.Derivatives;
import episweep.expression.Expr;
import java.util.List;
import java.util.stream.IntStream;

/** The derivatives of some formulas that are not identically zero, compiled, row after row. */
final class Sparse {
    final int[] rows;
    final int[] columns;
    final Formulas entries;

    Sparse(List<Expr> formulas, List<Expr> by, List<Expr> variables, List<Expr> parameters) {
        List<Expr> all = Derivatives.jacobian(formulas, by);
        int[] kept =
                IntStream.range(0, all.size()).filter(k -> !all.get(k).is(0)).toArray();
        rows = IntStream.of(kept).map(k -> k / by.size()).toArray();
        columns = IntStream.of(kept).map(k -> k % by.size()).toArray();
        entries = new Formulas(IntStream.of(kept).mapToObj(all::get).toList(), variables, parameters);
    }

    int size() {
        return rows.length;
    }
}
