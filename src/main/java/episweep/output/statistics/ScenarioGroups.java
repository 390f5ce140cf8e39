package episweep.output.statistics;

import episweep.input.design.Design;
import episweep.input.design.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * How a design's runs fall into scenarios, which are reported apart: one for each table row or grid point that is crossed
 * with a sample, or a single one if there is no sample.
 */
public final class ScenarioGroups {
    private final Design design;
    private final Optional<Sample> sample;
    private final Design keys;

    /** A Saltelli sample has this many runs for each of its points. Any other run stands alone. */
    private final int runsInPoint;

    public ScenarioGroups(Design design) {
        this.design = design;
        List<Design.Axis> axes = design.axes();
        sample = !axes.isEmpty() && axes.get(axes.size() - 1) instanceof Sample last
                ? Optional.of(last)
                : Optional.empty();
        keys = new Design(sample.isPresent() ? axes.subList(0, axes.size() - 1) : List.of());
        runsInPoint = saltelli().map(drawn -> drawn.varied().size() + 2).orElse(1);
    }

    /** A point for each scenario, with the values and labels that tell it from the others. */
    public Design keys() {
        return keys;
    }

    long runsEach() {
        return design.size() / keys.size();
    }

    /** The parameters that vary within a scenario. */
    List<String> parameters() {
        return sample.map(Sample::names).orElseGet(design::names);
    }

    Optional<Sample> saltelli() {
        return sample.filter(drawn -> drawn.method() == Sample.Method.SALTELLI);
    }

    /** Whether a scenario's run is a draw of its own. Most runs of a Saltelli sample repeat another but for one value. */
    boolean independent(int run) {
        return run % runsInPoint == 0 || run % runsInPoint == runsInPoint - 1;
    }

    /** For each of {@link #parameters}, its value in a scenario's run. The functions are for one thread. */
    List<IntToDoubleFunction> values() {
        List<IntToDoubleFunction> values = new ArrayList<>();
        for (int a = keys.axes().size(); a < design.axes().size(); a++) {
            int position = a;
            Design.Axis axis = design.axes().get(a);
            double[] point = new double[axis.names().size()];
            for (int p = 0; p < point.length; p++) {
                int parameter = p;
                values.add(
                        axis instanceof Sample drawn
                                ? run -> drawn.value(run, parameter)
                                : run -> {
                                    axis.values(design.position(run, position), point, 0);
                                    return point[parameter];
                                });
            }
        }
        return values;
    }
}
