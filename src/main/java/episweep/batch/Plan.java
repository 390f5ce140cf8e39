package episweep.batch;

import episweep.job.Job;
import episweep.job.Resolved;
import episweep.store.Shard;
import episweep.store.SweepKey;
import episweep.sweep.Sweep;
import episweep.table.Computation;
import java.util.List;

/**
 * All that one command will compute, checked before anything is written.
 *
 * @param text the resolved job
 */
record Plan(Job job, String text, SweepKey key, Computation runs, List<Stage> later) {
    static Plan of(Job job, Shard shard) {
        Sweep sweep = new Sweep(job);
        List<Stage> later = Stages.afterRuns(job, sweep);
        String text = Resolved.text(job);
        return new Plan(job, text, SweepKey.of(text, Sweep.ENGINE, shard), sweep, shard.isWhole() ? later : List.of());
    }

    List<Stage.Document> documents() {
        return later.stream()
                .filter(Stage.Document.class::isInstance)
                .map(Stage.Document.class::cast)
                .toList();
    }
}
