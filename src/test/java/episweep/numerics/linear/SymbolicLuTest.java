package episweep.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.input.expression.Expr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SymbolicLuTest {
    private static final int SIZE = 12;

    @Test
    void itRecoversTheVectorThatARandomSparseMatrixWasMultipliedBy() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 20; trial++) {
            double[] x = random.doubles(SIZE, -1, 1).toArray();
            List<Map<Integer, Expr>> matrix = new ArrayList<>();
            List<Expr> right = new ArrayList<>();
            for (int i = 0; i < SIZE; i++) {
                Map<Integer, Expr> row = new HashMap<>();
                random.ints(3, 0, SIZE).forEach(j -> row.put(j, Expr.constant(random.nextDouble(-1, 1))));
                row.put(i, Expr.constant(random.nextDouble(4, 5)));
                matrix.add(row);
                right.add(Expr.constant(row.entrySet().stream()
                        .mapToDouble(entry -> entry.getValue().value() * x[entry.getKey()])
                        .sum()));
            }
            List<Expr> solution = SymbolicLu.of(matrix, 1000).orElseThrow().solve(right);
            assertThat(solution.stream()
                            .mapToDouble(formula -> formula.evaluate(0, name -> Double.NaN))
                            .toArray())
                    .containsExactly(x, within(1e-14));
        }
    }

    /** In its own order, a matrix whose first row and column are full would fill in completely. */
    @Test
    void anArrowMatrixTakesOneUpdateForEachRow() {
        List<Map<Integer, Expr>> arrow = new ArrayList<>(List.of(new HashMap<>(Map.of(0, Expr.symbol("corner")))));
        for (int i = 1; i < SIZE; i++) {
            arrow.get(0).put(i, Expr.symbol("top" + i));
            arrow.add(Map.of(0, Expr.symbol("left" + i), i, Expr.symbol("diagonal" + i)));
        }
        assertThat(SymbolicLu.of(arrow, SIZE - 1).orElseThrow().size()).isEqualTo(3 * SIZE - 2);
        assertThat(SymbolicLu.of(arrow, SIZE - 2)).isEmpty();
    }
}
