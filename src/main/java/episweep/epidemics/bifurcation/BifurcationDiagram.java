package episweep.epidemics.bifurcation;

import java.util.ArrayList;
import java.util.List;

/**
 * The bifurcation diagram of one grid line.
 *
 * @param along the continued parameter
 * @param compartments the names that go with each state
 * @param points by ascending value, as in the bifurcation table
 */
public record BifurcationDiagram(
        String along, List<String> compartments, List<Branch> branches, List<SpecialPoint> points) {

    /** The diagram of the grid line through these values of the varied names. */
    public static BifurcationDiagram of(ModelFamily family, double[] values) {
        GridLine line = new GridLine(family, values);
        LineSearch search = new LineSearch(line);
        List<Branch> branches = new ArrayList<>();
        for (IntervalBranches interval : search.intervals) {
            interval.branches.forEach(traced -> branches.add(new BranchDrawing(line, interval, traced).branch()));
        }
        branches.removeIf(branch -> branch.vertices().size() < 2);
        return new BifurcationDiagram(
                family.axis.name(), family.model.compartmentNames(), List.copyOf(branches), search.points());
    }
}
