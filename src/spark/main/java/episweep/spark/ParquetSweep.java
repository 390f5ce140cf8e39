package episweep.spark;

import episweep.batch.Cluster;
import episweep.batch.RunListener;
import episweep.batch.SweepSummary;
import episweep.input.job.Job;
import episweep.input.job.ResolvedJob;
import episweep.numerics.compile.Kernel;
import episweep.output.store.Progress;
import episweep.output.store.Release;
import episweep.output.store.Shard;
import episweep.output.store.SweepKey;
import episweep.output.store.SweepStatus;
import episweep.sweep.Sweep;
import episweep.sweep.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;

/** The driver's side of writing Parquet: it hands out parts and adds up their tallies, and sees no row. */
final class ParquetSweep {
    private static final int WANTED_PARTS = 4096;
    private static final int MOST_BLOCKS_IN_PART = 512;
    private static final int FEWEST_BLOCKS_IN_PART = 16;

    /** Spark keeps every task of a stage in the driver's memory. */
    private static final int PARTS_IN_STAGE = 20_000;

    private static final Duration CANCEL_CHECK = Duration.ofMillis(100);

    private final Job job;
    private final String place;
    private final RunListener listener;
    private final Sweep sweep;
    private final String text;
    private final SweepKey key;
    private final Instant started = Instant.now();

    ParquetSweep(Job job, String place, RunListener listener) {
        this.job = job;
        this.place = place;
        this.listener = listener;
        sweep = new Sweep(job);
        text = ResolvedJob.text(job);
        key = SweepKey.of(text, Sweep.ENGINE, Shard.WHOLE);
    }

    /** It follows from the job alone, so that any cluster can resume another's work. */
    private long partSize() {
        long block = Recipe.blockSize(sweep);
        long blocks = sweep.size() / WANTED_PARTS / block;
        return block * Math.max(FEWEST_BLOCKS_IN_PART, Math.min(MOST_BLOCKS_IN_PART, blocks));
    }

    private String heading() {
        return ParquetFolder.HEADING + ": sweep " + key.hash() + ", engine " + key.engine() + ", " + partSize()
                + " runs in a part\n";
    }

    SweepSummary write(String master, boolean fresh) {
        if (job.statistics().isPresent()
                || job.report()
                || job.bifurcations().filter(Job.Bifurcations::asked).isPresent()) {
            listener.warning("--parquet writes only the runs, without the job's bifurcations, statistics or report");
        }
        List<Span> parts = new Span(0, sweep.size()).cut(partSize());
        try (Driver driver = new Driver(master, job, listener)) {
            ParquetFolder folder = new ParquetFolder(place, driver.ask(JavaSparkContext::hadoopConfiguration));
            folder.claim(heading() + text, fresh);
            long left = folder.missing(sweep.tables(), parts).stream()
                    .mapToLong(Span::size)
                    .sum();
            if (left > 0) {
                folder.reopen();
            }
            FooterTally tally = compute(driver, folder.address(), parts, sweep.size() - left);
            int lost = folder.missing(sweep.tables(), parts).size();
            if (lost > 0) {
                throw new Cluster.Fault(place + ": " + lost + " parts that executors wrote are not here");
            }
            folder.finish();
            return summary(tally, left == 0);
        } catch (IOException | IllegalArgumentException fault) {
            throw new Cluster.Fault(place + ": cannot write here: " + Driver.reason(fault));
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    private FooterTally compute(Driver driver, String address, List<Span> parts, long kept)
            throws InterruptedException {
        Broadcast<SerializableConfiguration> hadoop =
                driver.ask(spark -> spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration())));
        LongAccumulator computed = driver.ask(spark -> spark.sc().longAccumulator());
        LongAccumulator scalar = driver.ask(spark -> spark.sc().longAccumulator());
        String heading = heading();
        Driver.Task<Span, FooterTally> task = (recipe, part) -> {
            ParquetFolder folder = new ParquetFolder(address, hadoop.value().value());
            if (!folder.holds(recipe.sweep().tables(), part)) {
                folder.write(recipe.sweep(), part, heading);
                scalar.add(Kernel.vector().isVector() ? 0L : 1L);
                computed.add(part.size());
            }
            return folder.tally(recipe.sweep().tables().get(0), part);
        };
        FooterTally total = new FooterTally();
        long start = System.nanoTime();
        if (kept < sweep.size()) {
            listener.progress(new Progress("results", kept, sweep.size(), 0));
        }
        for (Span stage : new Span(0, parts.size()).cut(PARTS_IN_STAGE)) {
            Future<List<FooterTally>> tasks =
                    driver.submit(List.copyOf(parts.subList((int) stage.first(), (int) stage.end())), task);
            Optional<List<FooterTally>> tallies = Optional.empty();
            while (tallies.isEmpty()) {
                if (listener.cancelled()) {
                    throw new CancellationException();
                }
                tallies = driver.await(tasks, CANCEL_CHECK);
                driver.sawKernel(scalar.sum() == 0);
                long done = computed.sum();
                if (done > 0) {
                    double perSecond = 1e9 * (double) done / (double) (System.nanoTime() - start);
                    listener.progress(new Progress("results", kept + done, sweep.size(), perSecond));
                }
            }
            tallies.get().forEach(total::add);
        }
        return total;
    }

    private SweepSummary summary(FooterTally tally, boolean alreadyFinished) {
        SweepStatus status = new SweepStatus(
                1,
                key,
                job.name(),
                job.model().name(),
                sweep.size(),
                sweep.size(),
                tally.failed(),
                tally.firstFailure(),
                started,
                Optional.of(Instant.now()),
                Release.VERSION);
        List<String> folders =
                sweep.tables().stream().map(Table::name).map(name -> name + "/").toList();
        return new SweepSummary(Path.of(place), status, alreadyFinished, tally.regimes(), List.of(), folders);
    }
}
