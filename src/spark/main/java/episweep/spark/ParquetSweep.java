package episweep.spark;

import episweep.batch.Cluster;
import episweep.batch.FitInMemory;
import episweep.batch.SweepSummary;
import episweep.batch.step.RecentRate;
import episweep.batch.step.RunListener;
import episweep.input.job.Job;
import episweep.input.job.ResolvedJob;
import episweep.numerics.compile.Kernel;
import episweep.output.store.folder.Progress;
import episweep.sweep.RunCounts;
import episweep.sweep.Shard;
import episweep.sweep.Sweep;
import episweep.sweep.SweepKey;
import episweep.sweep.fit.StoredFit;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Range;
import episweep.sweep.table.Table;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;

/** The driver's side of writing Parquet: it hands out parts and adds up their counts, and sees no row. */
final class ParquetSweep {
    private static final int WANTED_PARTS = 4096;
    private static final int MOST_BLOCKS_IN_PART = 512;
    private static final int FEWEST_BLOCKS_IN_PART = 16;

    /** Spark keeps every task of a stage in the driver's memory. */
    private static final int PARTS_IN_STAGE = 20_000;

    private final Job job;
    private final String place;
    private final RunListener listener;
    private final Sweep sweep;
    private final String text;
    private final SweepKey key;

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
        long block = BroadcastJob.blockSize(sweep);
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
        List<Range> parts = new Range(0, sweep.size()).cut(partSize());
        Optional<FitInMemory> fit = job.fit().map(problem -> FitInMemory.of(job, key, listener));
        Job fitted =
                fit.map(made -> StoredFit.fitted(job, made.stored().tables())).orElse(job);
        (fit.isEmpty() ? sweep : new Sweep(fitted)).forewarning().ifPresent(listener::warning);
        try (Driver driver = new Driver(master, fitted, listener)) {
            ParquetFolder folder = new ParquetFolder(place, driver.ask(JavaSparkContext::hadoopConfiguration));
            folder.claim(heading() + text, fresh);
            List<Table> written = new ArrayList<>(sweep.tables());
            if (fit.isPresent()) {
                Computation tables = fit.get().tables();
                written.addAll(0, tables.tables());
                folder.write(tables, new Range(0, tables.size()), heading());
            }
            long left = folder.missing(sweep.tables(), parts).stream()
                    .mapToLong(Range::size)
                    .sum();
            if (left > 0) {
                folder.reopen();
            }
            RunCounts counts = compute(driver, folder.address(), parts, sweep.size() - left);
            int lost = folder.missing(sweep.tables(), parts).size();
            if (lost > 0) {
                throw new Cluster.Fault(place + ": " + lost + " parts that executors wrote are not here");
            }
            folder.finish();
            List<String> folders =
                    written.stream().map(table -> table.name() + "/").toList();
            return new SweepSummary(
                    job.name(),
                    Shard.WHOLE,
                    sweep.size(),
                    counts,
                    left == 0,
                    sweep.newInfections(),
                    fit.map(made -> made.stored().fits()).orElse(List.of()),
                    Stream.concat(
                                    sweep.warnings().stream(),
                                    fit.stream().flatMap(made -> made.stored().warnings().stream()))
                            .toList(),
                    place,
                    folders);
        } catch (IOException | IllegalArgumentException fault) {
            throw new Cluster.Fault(place + ": cannot write here: " + Driver.reason(fault));
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    private RunCounts compute(Driver driver, String address, List<Range> parts, long kept) throws InterruptedException {
        Broadcast<SerializableConfiguration> hadoop =
                driver.ask(spark -> spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration())));
        LongAccumulator computed = driver.ask(spark -> spark.sc().longAccumulator());
        LongAccumulator scalar = driver.ask(spark -> spark.sc().longAccumulator());
        String heading = heading();
        Driver.Task<Range, RunCounts> task = (runs, part) -> {
            ParquetFolder folder = new ParquetFolder(address, hadoop.value().value());
            if (!folder.holds(runs.tables(), part)) {
                folder.write(runs, part, heading);
                scalar.add(Kernel.vector().isVector() ? 0L : 1L);
                computed.add(part.size());
            }
            return folder.counts(runs.tables().get(0), part);
        };
        RunCounts total = RunCounts.NONE;
        long start = System.nanoTime();
        RecentRate rate = new RecentRate();
        long reported = 0;
        if (kept < sweep.size()) {
            listener.progress(new Progress("results", kept, sweep.size(), 0));
        }
        for (Range stage : new Range(0, parts.size()).cut(PARTS_IN_STAGE)) {
            Queue<Future<List<RunCounts>>> running = new ArrayDeque<>();
            running.add(driver.submit(List.copyOf(parts.subList((int) stage.first(), (int) stage.end())), task));
            while (!running.isEmpty()) {
                if (listener.cancelled()) {
                    throw new CancellationException();
                }
                total = driver.pollFirst(running, RunListener.CANCEL_CHECK).orElse(List.of()).stream()
                        .reduce(total, RunCounts::plus);
                driver.sawKernel(scalar.sum() == 0);
                long done = computed.sum();
                if (done > reported) {
                    reported = done;
                    double perSecond = rate.at((System.nanoTime() - start) / 1e9, done);
                    listener.progress(new Progress("results", kept + done, sweep.size(), perSecond));
                }
            }
        }
        return total;
    }
}
