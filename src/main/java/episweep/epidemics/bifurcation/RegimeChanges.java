package episweep.epidemics.bifurcation;

import episweep.epidemics.regime.Regime;
import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds the bifurcation table to the rows of the results: where the regime changes with no special point to explain it,
 * the change is located by bisection. That finds what no equilibrium shows, such as the start of host extinction.
 */
final class RegimeChanges {
    /** A special point explains the changes within this distance of it, in weights. */
    private static final double EXPLAINED = 1e-5;

    /** How closely a change is located, in weights. */
    private static final double LOCATED = 1e-9;

    private RegimeChanges() {}

    static List<SpecialPoint> unexplained(GridLine line, List<EquilibriaAtValue> samples, List<SpecialPoint> known) {
        List<SpecialPoint> changes = new ArrayList<>();
        double[] critical =
                known.stream().mapToDouble(SpecialPoint::value).sorted().toArray();
        for (int k = 1; k < samples.size(); k++) {
            EquilibriaAtValue from = samples.get(k - 1);
            EquilibriaAtValue to = samples.get(k);
            if (from.analysis().regime() == to.analysis().regime()) {
                continue;
            }
            for (double value : critical) {
                double width = EXPLAINED * line.family.weight(value);
                if (value + width >= from.value() && value - width <= to.value()) {
                    if (value - width > from.value()) {
                        locate(line, from, line.equilibria(value - width, false), changes);
                    }
                    from = value + width < to.value() ? line.equilibria(value + width, false) : to;
                }
            }
            locate(line, from, to, changes);
        }
        return changes;
    }

    private static void locate(
            GridLine line, EquilibriaAtValue from, EquilibriaAtValue to, List<SpecialPoint> changes) {
        Regime before = from.analysis().regime();
        Regime after = to.analysis().regime();
        if (before != after && isDecided(before) && isDecided(after)) {
            double value = ScalarSearch.first(
                    at -> line.analysis(at).regime() != before,
                    from.value(),
                    to.value(),
                    LOCATED * line.family.weight(to.value()));
            String note = "the regime changes from " + before.key() + " to " + after.key();
            changes.add(
                    new SpecialPoint(BifurcationKind.THRESHOLD, value, line.r0(value), Double.NaN, List.of(), note));
        }
    }

    private static boolean isDecided(Regime regime) {
        return regime != Regime.UNKNOWN && regime != Regime.THRESHOLD;
    }
}
