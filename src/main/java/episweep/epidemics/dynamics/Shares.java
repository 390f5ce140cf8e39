package episweep.epidemics.dynamics;

import episweep.input.expression.Expr;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The equations of a growing or shrinking population's shares, as formulas. {@link ModelAtPoint} has them as numbers. */
public final class Shares {
    private Shares() {}

    /** The hosts whose total is kept, or none if the point is not analysed in shares. */
    public static BitSet hostsAt(ModelAtPoint point) {
        return point.isInShares() ? point.structure.hosts() : new BitSet();
    }

    /** f(x) − g·x, where g is the growth rate of the hosts' total; or f itself if there are no hosts. */
    public static List<Expr> rates(List<Expr> rates, List<Expr> state, BitSet hosts) {
        if (hosts.isEmpty()) {
            return rates;
        }
        Expr growth = Expr.sum(hosts.stream().mapToObj(rates::get).toList())
                .over(Expr.sum(hosts.stream().mapToObj(state::get).toList()));
        return IntStream.range(0, rates.size())
                .mapToObj(i -> rates.get(i).minus(growth.times(state.get(i))))
                .toList();
    }
}
