package episweep.epidemics.cycle;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Shares;
import episweep.epidemics.longrun.late.LateModels;
import episweep.epidemics.longrun.late.LatePoint;
import episweep.epidemics.longrun.late.LatePointFinder;
import episweep.epidemics.longrun.late.Undecided;
import episweep.input.model.Model;
import episweep.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The forms that a model's cycles take, compiled as the points of a sweep ask for them. Threads may share it. */
public final class CycleModels {
    final LateModels late;

    private final Map<CycleEquations.Form, CycleEquations> compiled = new ConcurrentHashMap<>();

    public CycleModels(LateModels late) {
        this.late = late;
    }

    /**
     * Throws {@link Undecided} if the cycles of this point cannot be studied.
     *
     * @param initial the values at t = 0, to whose total the shares of a growing population are scaled
     */
    Flow flow(LatePointFinder finder, LatePoint point, double[] initial, int historyPoints) {
        ModelAtPoint model = finder.structure(point);
        boolean delays = model.epidemic.hasDelays();
        if (delays && !model.epidemic.model.events().isEmpty()) {
            throw new Undecided("none is sought in a model that has both delays and events");
        }
        BitSet hosts = Shares.hostsAt(model);
        CycleEquations equations = compiled.computeIfAbsent(
                new CycleEquations.Form(
                        point.model(),
                        live(model),
                        hosts,
                        delays ? historyPoints : 0,
                        !model.structure.importing.isEmpty()),
                CycleEquations::new);
        int[] members = Vectors.indices(hosts);
        double shrink = hosts.isEmpty() ? 1 : Vectors.norm(initial, members) / Vectors.norm(point.state(), members);
        double[] start = equations.withSteadyHistory(
                Arrays.stream(point.state()).map(x -> shrink * x).toArray());
        if (Arrays.stream(equations.lags.evaluate(0, start, point.parameters())).anyMatch(lag -> !(lag > 0))) {
            throw new Undecided("none is sought at a lag of 0; try the model without that delay");
        }
        double scale = model.scale(start) > 0 ? model.scale(start) : 1;
        List<LinearTotal> totals = LinearTotal.of(model.totals, equations, point.parameters(), scale);
        return new Flow(equations, point.parameters(), start, point.period(), point.phase(), totals, scale, 1);
    }

    /** A compartment that no rate reads is live all the same if an event passes it on, or waits for it. */
    private static BitSet live(ModelAtPoint model) {
        BitSet live = Vectors.setOf(model.structure.live);
        List<String> names = model.epidemic.model.compartmentNames();
        Consumer<String> add = name -> {
            if (names.contains(name)) {
                live.set(names.indexOf(name));
            }
        };
        for (Model.Event event : model.epidemic.model.events()) {
            event.trigger().formulas().forEach(formula -> formula.symbols().forEach(add));
            event.set()
                    .forEach(set -> set.value().symbols().stream()
                            .filter(name -> !name.equals(set.name()))
                            .forEach(add));
        }
        return live;
    }
}
