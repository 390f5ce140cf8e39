package episweep.sweep;

import episweep.epidemics.cycle.Cycle;
import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.Regime;
import episweep.input.job.Job;
import episweep.sweep.table.Columns;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The columns of the results that say what happens in the long run. */
final class LongRunColumns {
    private LongRunColumns() {}

    /** A job did not ask for the verdict, so its columns give way to an output or a varied name of the job's own. */
    static Columns<PointResult> of(Job job, boolean changesWithTime) {
        Columns<PointResult> columns = new Columns<>();
        if (changesWithTime) {
            Set<String> taken = new HashSet<>(job.design().names());
            taken.addAll(job.design().labels());
            job.experiment().outputs().forEach(output -> taken.add(output.name()));
            List<String> names = ResultColumns.distinct(List.of("long_run_r0", "long_run_regime"), "model_", taken);
            columns.optional(
                    PointResult::longRun,
                    new Columns<LongRunVerdict>()
                            .number(
                                    names.get(0),
                                    "the reproduction number of the last rates, or of the periodic ones",
                                    LongRunVerdict::r0)
                            .text(
                                    names.get(1),
                                    "the regime of those rates",
                                    verdict -> verdict.regime().map(Regime::key).orElse("")));
        }
        return job.experiment().cycles() ? columns.optional(PointResult::cycle, cycle()) : columns;
    }

    private static Columns<Cycle> cycle() {
        return new Columns<Cycle>()
                .number("cycle_period", "the period of the cycle that the run approaches", Cycle::period)
                .number("cycle_low", "the fewest infected on that cycle", Cycle::low)
                .number("cycle_high", "the most infected on that cycle", Cycle::high)
                .number(
                        "cycle_multiplier",
                        "the largest modulus of its non-trivial Floquet multipliers",
                        Cycle::multiplier);
    }
}
