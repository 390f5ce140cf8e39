package episweep.batch;

import episweep.input.job.Job;
import episweep.input.job.ResolvedJob;
import episweep.sweep.Shard;
import episweep.sweep.Sweep;
import episweep.sweep.SweepKey;
import java.util.List;

/**
 * All that one command will compute, checked before anything is written.
 *
 * @param text the resolved job
 * @param runs how many the whole job has
 */
record JobPlan(Job job, String text, SweepKey key, long runs, List<Stage> stages) {
    static JobPlan of(Job job, Shard shard) {
        Sweep sweep = new Sweep(job);
        String text = ResolvedJob.text(job);
        return new JobPlan(
                job, text, SweepKey.of(text, Sweep.ENGINE, shard), sweep.size(), Stages.of(job, sweep, shard));
    }

    List<Stage.Document> documents() {
        return stages.stream()
                .filter(Stage.Document.class::isInstance)
                .map(Stage.Document.class::cast)
                .toList();
    }
}
