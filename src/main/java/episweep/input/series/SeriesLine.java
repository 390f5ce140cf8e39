package episweep.input.series;

import episweep.input.expression.Expr;
import java.util.List;

/**
 * A line under a model's {@code series}.
 *
 * @param name its left side, such as {@code work} or {@code work[place]}
 * @param series one for each element that the left side covers, in their order, or one for them all
 */
public record SeriesLine(String name, List<Series> series) {
    /** What the name is defined as. */
    public Expr formula() {
        List<Expr> each = series.stream().map(Series::formula).toList();
        return each.size() == 1 ? each.get(0) : Expr.list(each);
    }
}
