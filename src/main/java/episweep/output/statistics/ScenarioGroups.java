package episweep.output.statistics;

import episweep.input.design.Design;
import episweep.input.design.Estimates;
import episweep.input.design.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How a design's runs fall into scenarios, which are reported apart: one for each table row or grid point that is crossed
 * with a sample or with a fit's draws, or a single one if there is neither.
 */
public final class ScenarioGroups {
    private final Design design;
    private final Optional<Sample> sample;
    private final Design keys;

    /** The axes that vary within a scenario. A fit's estimates are no inputs: they are fixed, or follow the table. */
    private final List<Integer> varying;

    /** A Saltelli sample has this many runs for each of its points. Any other run stands alone. */
    private final int runsInPoint;

    public ScenarioGroups(Design design) {
        this.design = design;
        List<Design.Axis> axes = design.axes();
        sample = !axes.isEmpty() && axes.get(axes.size() - 1) instanceof Sample last
                ? Optional.of(last)
                : Optional.empty();
        boolean drawn = axes.stream().anyMatch(Design.Axis::isDrawn);
        keys = new Design(
                axes.stream().takeWhile(axis -> drawn && !axis.isDrawn()).toList());
        varying = IntStream.range(keys.axes().size(), axes.size())
                .filter(a -> !(axes.get(a) instanceof Estimates estimates) || estimates.isDrawn())
                .boxed()
                .toList();
        runsInPoint = saltelli().map(paired -> paired.varied().size() + 2).orElse(1);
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
        return varying.stream()
                .flatMap(a -> design.axes().get(a).names().stream())
                .toList();
    }

    Optional<Sample> saltelli() {
        return sample.filter(drawn -> drawn.method() == Sample.Method.SALTELLI);
    }

    /** Whether a scenario's run is a draw of its own. Most runs of a Saltelli sample repeat another but for one value. */
    boolean independent(int run) {
        return run % runsInPoint == 0 || run % runsInPoint == runsInPoint - 1;
    }

    /** For each of {@link #parameters}, its value in a scenario's run. The functions are for one thread. */
    List<IntToDoubleFunction> values(long scenario) {
        List<IntToDoubleFunction> values = new ArrayList<>();
        long first = scenario * runsEach();
        for (int a : varying) {
            Design.Axis axis = design.axes().get(a);
            double[] point = new double[axis.names().size()];
            for (int p = 0; p < point.length; p++) {
                int parameter = p;
                values.add(
                        axis instanceof Sample drawn
                                ? run -> drawn.value(design.position(run, a), parameter)
                                : run -> {
                                    axis.values(design.indexOfValues(first + run, a), point, 0);
                                    return point[parameter];
                                });
            }
        }
        return values;
    }
}
