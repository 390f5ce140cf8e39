package episweep.batch;

import episweep.input.job.Job;
import episweep.input.job.ResolvedJob;
import episweep.output.store.Shard;
import episweep.output.store.SweepKey;
import episweep.sweep.Sweep;
import episweep.sweep.table.Computation;
import java.util.List;

/**
 * All that one command will compute, checked before anything is written.
 *
 * @param text the resolved job
 */
record JobPlan(Job job, String text, SweepKey key, Computation runs, List<Stage> later) {
    static JobPlan of(Job job, Shard shard) {
        Sweep sweep = new Sweep(job);
        List<Stage> later = Stages.afterRuns(job, sweep);
        String text = ResolvedJob.text(job);
        return new JobPlan(
                job, text, SweepKey.of(text, Sweep.ENGINE, shard), sweep, shard.isWhole() ? later : List.of());
    }

    List<Stage.Document> documents() {
        return later.stream()
                .filter(Stage.Document.class::isInstance)
                .map(Stage.Document.class::cast)
                .toList();
    }
}
