package episweep.batch;

import episweep.input.job.Job;
import episweep.input.job.ResolvedJob;
import episweep.sweep.Shard;
import episweep.sweep.Sweep;
import episweep.sweep.SweepKey;
import java.util.List;
import java.util.Optional;

/**
 * All that one command will compute, checked before anything is written.
 *
 * @param text the resolved job
 * @param runs how many the whole job has
 */
record JobPlan(
        Job job,
        String text,
        SweepKey key,
        long runs,
        List<Stage> stages,
        Optional<String> newInfections,
        List<String> warnings) {
    /** Of runs that are not computed here, as in a merge. */
    JobPlan(Job job, String text, SweepKey key, long runs, List<Stage> stages) {
        this(job, text, key, runs, stages, Optional.empty(), job.model().warnings());
    }

    static JobPlan of(Job job, Shard shard) {
        Sweep sweep = new Sweep(job);
        if (job.fit().isEmpty()) {
            // Spring and H2 are still being loaded on another thread.
            sweep.prepare();
        }
        String text = ResolvedJob.text(job);
        SweepKey key = SweepKey.of(text, Sweep.ENGINE, shard);
        return new JobPlan(
                job, text, key, sweep.size(), Stages.of(sweep, key), sweep.newInfections(), sweep.warnings());
    }

    List<Stage.Document> documents() {
        return stages.stream()
                .filter(Stage.Document.class::isInstance)
                .map(Stage.Document.class::cast)
                .toList();
    }
}
