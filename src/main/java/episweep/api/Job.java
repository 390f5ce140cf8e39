package episweep.api;

import static episweep.api.EpisweepException.translating;

import episweep.batch.RunOptions;
import episweep.batch.Runner;
import episweep.batch.SweepSummary;
import episweep.batch.step.RunListener;
import episweep.input.job.Jobs;
import episweep.sweep.Shard;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A checked sweep, ready to run. */
public final class Job {
    private final episweep.input.job.Job job;
    private final int threads;

    private Job(episweep.input.job.Job job) {
        this(job, Runtime.getRuntime().availableProcessors());
    }

    private Job(episweep.input.job.Job job, int threads) {
        this.job = job;
        this.threads = threads;
    }

    /**
     * Reads a job file.
     *
     * @param file the job; the paths in it are taken from its folder
     * @return the job
     * @throws EpisweepException if the job, its model or its table is wrong
     */
    public static Job read(Path file) {
        return translating(() -> new Job(Jobs.read(file, List.of())));
    }

    /**
     * Reads a job from the text that a job file would hold.
     *
     * @param yaml the job, named {@code job} unless it says otherwise; its paths are taken from the working directory
     * @return the job
     * @throws EpisweepException if the job, its model or its table is wrong
     */
    public static Job parse(String yaml) {
        return translating(() -> new Job(Jobs.parse(yaml, "job", Path.of(""), List.of())));
    }

    /**
     * Sets how many threads compute, which changes no result. The default is one for each processor.
     *
     * @param count 1 or more
     * @return the job with that many
     * @throws EpisweepException if {@code count} is below 1
     */
    public Job withThreads(int count) {
        if (count < 1) {
            throw new EpisweepException(EpisweepException.Kind.BAD_INPUT, "threads must be at least 1, not " + count);
        }
        return new Job(job, count);
    }

    /**
     * Runs the job as {@link #run(Path, Monitor)} does, unwatched.
     *
     * @param folder the output folder
     * @return the summary
     */
    public Result run(Path folder) {
        return run(folder, (stage, done, total) -> {});
    }

    /**
     * Runs the job to its end, and writes what {@code episweep run} writes. An interrupted job is resumed, and a finished
     * one is not computed again. A failed run is counted in the result, and does not stop the others.
     *
     * @param folder the output folder, which is made if need be
     * @param monitor told of progress, and asked whether to stop
     * @return the summary
     * @throws java.util.concurrent.CancellationException if the monitor cancels or this thread is interrupted; the rows
     *     so far are kept, and the thread stays interrupted
     * @throws EpisweepException if the job cannot be run, or the folder is in use or cannot be written
     */
    public Result run(Path folder, Monitor monitor) {
        RunOptions options = new RunOptions(folder, threads);
        List<String> warnings = new CopyOnWriteArrayList<>();
        RunListener listener = new RunListener(
                progress -> monitor.progress(progress.stage(), progress.done(), progress.total()),
                warnings::add,
                monitor::cancelled);
        SweepSummary summary = translating(() -> Runner.run(job, Shard.WHOLE, options, listener));
        warnings.addAll(summary.messages());
        return new Result(summary, warnings);
    }
}
