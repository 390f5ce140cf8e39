package episweep.schedule;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fires each job when it is due, and never twice at once. It keeps no record of its own: every job fires at the start,
 * and the job's output folder knows whether that leaves anything to do.
 */
public final class Scheduler {
    /** How soon a file is tried again if it has never been read, and so has no times of its own. */
    private static final Duration RETRY = Duration.ofMinutes(1);

    private static final int TIMES_SHOWN = 3;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss xxx", Locale.ROOT);

    /** A job as its files now stand: when it fires, the folder that it writes, and a run that returns its summary. */
    public record Plan(Timetable timetable, Path folder, Supplier<String> sweep) {}

    /** One job file. The scheduler's lock guards the fields that change. */
    private static final class Entry {
        private final Path file;
        private @Nullable Timetable timetable;
        private @Nullable Path folder;
        private Instant due = Instant.MIN;
        private boolean running;
        private String lastFault = "";

        Entry(Path file) {
            this.file = file;
        }
    }

    private final List<Entry> entries;
    private final Function<Path, Plan> reader;
    private final Function<Throwable, String> explanation;
    private final Clock clock;
    private final Executor executor;
    private final Consumer<String> log;

    /** Cron lines are read in the clock's zone. Jobs run side by side as far as the executor lets them. */
    public Scheduler(
            List<Path> files,
            Function<Path, Plan> reader,
            Function<Throwable, String> explanation,
            Clock clock,
            Executor executor,
            Consumer<String> log) {
        entries = files.stream().map(Entry::new).toList();
        this.reader = reader;
        this.explanation = explanation;
        this.clock = clock;
        this.executor = executor;
        this.log = log;
    }

    /** Reads the jobs and logs their next times. Returns whether any could be read. */
    public synchronized boolean start() {
        log.accept("times are in the zone " + clock.getZone());
        for (Entry entry : entries) {
            try {
                Timetable timetable = read(entry).timetable();
                String times = Stream.iterate(clock.instant(), time -> timetable.next(time, clock.getZone()))
                        .skip(1)
                        .limit(TIMES_SHOWN)
                        .map(this::format)
                        .collect(Collectors.joining(", "));
                log.accept(entry.file + ": \"" + timetable.line() + "\" fires next at " + times);
            } catch (RuntimeException fault) {
                report(entry, fault);
            }
        }
        return entries.stream().anyMatch(entry -> entry.timetable != null);
    }

    /** Hands the executor each job that is due and is not running. */
    public synchronized void fireDue() {
        Instant now = clock.instant();
        for (Entry entry : entries) {
            if (!entry.running && !now.isBefore(entry.due)) {
                entry.running = true;
                executor.execute(() -> fire(entry));
            }
        }
    }

    private void fire(Entry entry) {
        Instant started = clock.instant();
        try {
            Plan plan = read(entry);
            log(entry, "started");
            log(entry, "done\n" + plan.sweep().get());
        } catch (RuntimeException | VirtualMachineError fault) {
            report(entry, fault);
        } finally {
            release(entry, started);
        }
    }

    private Plan read(Entry entry) {
        Plan plan = reader.apply(entry.file);
        Path folder = plan.folder().toAbsolutePath().normalize();
        synchronized (this) {
            for (Entry other : entries) {
                // Taking turns in one folder, each would replace the other's results at every firing.
                if (other != entry && folder.equals(other.folder)) {
                    throw new InputException(
                            Location.of(entry.file.toString()),
                            "its results would replace those of " + other.file + " in " + plan.folder(),
                            "give each job a name of its own");
                }
            }
            entry.folder = folder;
            entry.timetable = plan.timetable();
        }
        return plan;
    }

    /** Counted from the start, so that all the times which passed during a long firing make one more. */
    private synchronized void release(Entry entry, Instant started) {
        entry.running = false;
        if (entry.timetable == null) {
            entry.due = started.plus(RETRY);
        } else {
            entry.due = entry.timetable.next(started, clock.getZone());
            log(entry, entry.due.isAfter(clock.instant()) ? "next at " + format(entry.due) : "due again already");
        }
    }

    private synchronized void report(Entry entry, Throwable fault) {
        String message = explanation.apply(fault);
        if (entry.timetable != null) {
            log(entry, "not done\n" + message);
        } else if (!message.equals(entry.lastFault)) {
            log(entry, "cannot be scheduled as it stands\n" + message);
        }
        entry.lastFault = message;
    }

    private void log(Entry entry, String news) {
        log.accept(format(clock.instant()) + " " + entry.file + ": " + news);
    }

    private String format(Instant time) {
        return TIME.format(time.atZone(clock.getZone()));
    }
}
