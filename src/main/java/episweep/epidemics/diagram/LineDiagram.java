package episweep.epidemics.diagram;

import episweep.epidemics.bifurcation.BifurcationDiagram;
import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.cycle.CycleBranch;
import java.util.List;

/**
 * What is drawn of one grid line.
 *
 * @param equilibria under forcing, its branches are the disease-free states.
 * @param cycles empty unless they were asked for
 */
public record LineDiagram(
        BifurcationDiagram equilibria, boolean forced, List<CycleBranch> cycles, List<SpecialPoint> cyclePoints) {
    /** Whether forcing or a Hopf point shows that there are cycles, without any search for them. */
    public boolean showsCycles() {
        return forced || equilibria.points().stream().anyMatch(point -> point.kind() == BifurcationKind.HOPF);
    }

    /** The special points of both, by ascending value. */
    public List<SpecialPoint> points() {
        return LineAnalyzer.merged(equilibria.points(), cyclePoints);
    }
}
