package episweep.epidemics.dynamics;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The matrices F and V over the infected, compiled column by column without the places where both are always 0. Among
 * many groups those are most of them. The values are those of F and V at the first place, then at the second, and so on.
 */
public final class GenerationSlopes {
    public final Formulas formulas;

    /** For each place, its row. */
    final int[] rows;

    /** The first place of each column, and the number of places. */
    final int[] columnStarts;

    /** Of F followed by V, each row after row. */
    GenerationSlopes(List<Expr> matrices, int order, Function<List<Expr>, Formulas> compiler) {
        List<Expr> values = new ArrayList<>();
        IntStream.Builder kept = IntStream.builder();
        columnStarts = new int[order + 1];
        for (int j = 0; j < order; j++) {
            for (int i = 0; i < order; i++) {
                List<Expr> both = List.of(matrices.get(i * order + j), matrices.get((order + i) * order + j));
                if (!both.get(0).is(0) || !both.get(1).is(0)) {
                    values.addAll(both);
                    kept.add(i);
                }
            }
            columnStarts[j + 1] = values.size() / 2;
        }
        rows = kept.build().toArray();
        formulas = compiler.apply(values);
    }

    /** Among the values, the entry of V on its diagonal: the rate at which the infected of that number leave. */
    public double leavingRate(double[] values, int infected) {
        for (int place = columnStarts[infected]; place < columnStarts[infected + 1]; place++) {
            if (rows[place] == infected) {
                return values[2 * place + 1];
            }
        }
        return 0;
    }
}
