package episweep.symbolic;

import episweep.analysis.Outcome;
import episweep.design.Design;
import episweep.job.Job;
import episweep.sweep.Sweep;
import episweep.table.Rows;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Looks for a cycle that competes with a stable equilibrium, by running the model from starts all over the region. */
final class Cycles implements Design.Axis {
    private static final int STARTS = 12;

    /** In this many of its own time constants, a spiral into the equilibrium has died away. */
    private static final double PATIENCE = 60;

    private final List<String> names;
    private final List<Integer> live;
    private final List<double[]> starts;

    private Cycles(Setting setting, List<Integer> live, Sampling sampling) {
        this.live = live;
        names = live.stream().map(setting::name).toList();
        starts = Stream.generate(() -> sampling.draw(i -> true))
                .limit(10 * STARTS)
                .flatMap(Optional::stream)
                .limit(STARTS)
                .toList();
    }

    /** Whether some run settles on one. {@code growth} is the equilibrium's, and negative. */
    static boolean found(Setting setting, List<Integer> live, Sampling sampling, double growth) {
        Cycles cycles = new Cycles(setting, live, sampling);
        double time = -PATIENCE / growth;
        if (cycles.starts.isEmpty() || !(time > 0 && Double.isFinite(time))) {
            return false;
        }
        Sweep sweep = new Sweep(new Job(
                setting.model.name(),
                setting.model,
                new Design(List.of(cycles)),
                time,
                Job.Tolerance.DEFAULT,
                OptionalDouble.empty(),
                List.of(),
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                false,
                Optional.empty()));
        for (int run = 0; run < cycles.size(); run++) {
            Budget.check();
            Rows results = sweep.compute(run, 1).get(0);
            if (results.text(0, results.table().indexOf("outcome")).equals(Outcome.OSCILLATING.key())) {
                return true;
            }
        }
        return false;
    }

    @Override
    public long size() {
        return starts.size();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public void values(long index, double[] into, int offset) {
        for (int k = 0; k < live.size(); k++) {
            into[offset + k] = starts.get((int) index)[live.get(k)];
        }
    }
}
