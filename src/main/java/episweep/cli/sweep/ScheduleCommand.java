package episweep.cli.sweep;

import episweep.batch.RunOptions;
import episweep.batch.Runner;
import episweep.batch.step.RunListener;
import episweep.cli.console.Exit;
import episweep.cli.console.ProgressDisplay;
import episweep.cli.console.StopSignal;
import episweep.cli.console.Subcommand;
import episweep.input.job.Cron;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Spelling;
import episweep.schedule.Scheduler;
import episweep.schedule.Timetable;
import episweep.sweep.Shard;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "schedule",
        description = "Stay in the foreground and run each job on its cron line.",
        sortOptions = false)
public final class ScheduleCommand extends Subcommand {
    /** The clock is read often and not slept on until a firing, since it can be set and the machine suspended. */
    private static final long TICK_MILLIS = 250;

    @Parameters(paramLabel = "JOB", arity = "1..*", description = "The job files.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--zone", paramLabel = "ZONE", description = "The cron lines' time zone (default: the machine's).")
    String zone = ZoneId.systemDefault().getId();

    @Mixin
    ThreadsOption threadsOption = new ThreadsOption();

    @Override
    public Integer call() throws InterruptedException {
        int threads = threadsOption.count();
        Clock clock = Clock.system(zone());
        ExecutorService firings = Executors.newCachedThreadPool();
        try (StopSignal signal = new StopSignal()) {
            Scheduler scheduler = new Scheduler(
                    files,
                    file -> plan(file, threads, signal),
                    ScheduleCommand::explain,
                    clock,
                    firings,
                    err()::println);
            if (!scheduler.start()) {
                return Exit.BAD_INPUT;
            }
            while (!signal.received()) {
                scheduler.fireDue();
                Thread.sleep(TICK_MILLIS);
            }
            firings.shutdown();
            return firings.awaitTermination(1, TimeUnit.MINUTES) ? Exit.DONE : Exit.FAULT;
        }
    }

    private ZoneId zone() {
        try {
            return ZoneId.of(zone);
        } catch (DateTimeException unknown) {
            throw new InputException(
                    Location.of("--zone"),
                    "there is no time zone " + Spelling.quoted(zone),
                    Spelling.nearest(zone, new TreeSet<>(ZoneId.getAvailableZoneIds()))
                            .map(Spelling::didYouMean)
                            .orElse("write one such as UTC or Europe/Berlin"));
        }
    }

    private Scheduler.Plan plan(Path file, int threads, StopSignal signal) {
        Job job = Jobs.read(file, List.of());
        String line = job.schedule()
                .orElseThrow(() -> new InputException(
                        Location.of(file.toString()),
                        "the job has no schedule",
                        "add a line such as schedule: \"0 2 * * *\""))
                .cron();
        Cron cron = new Cron(line);
        RunOptions options = new RunOptions(RunOptions.usualFolder(job, Shard.WHOLE), threads);
        return new Scheduler.Plan(
                new Timetable(line, time -> cron.next(time).orElseThrow()),
                options.folder(),
                () -> sweep(job, options, signal));
    }

    /** Jobs run side by side, so each shows no progress, and its summary comes in one piece. */
    private String sweep(Job job, RunOptions options, StopSignal signal) {
        StringWriter text = new StringWriter();
        RunListener listener = new RunListener(
                progress -> {}, warning -> err().println("warning: " + job.name() + ": " + warning), signal::received);
        ProgressDisplay display = new ProgressDisplay(new PrintWriter(text), false);
        display.summary(Runner.run(job, Shard.WHOLE, options, listener));
        return text.toString().stripTrailing();
    }

    private static String explain(Throwable fault) {
        StringWriter text = new StringWriter();
        Exit.explain(fault, new PrintWriter(text));
        return text.toString().stripTrailing();
    }
}
