package episweep.cli;

import episweep.batch.RunListener;
import episweep.batch.SweepSummary;
import episweep.output.store.Progress;
import episweep.output.store.SweepStatus;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Shows one run: on a terminal a line that is redrawn, in a log a few plain ones, and then the summary. */
final class Display implements RunListener {
    private static final long REDRAW_NANOS = Duration.ofMillis(200).toNanos();
    private static final long FIRST_LOG_NANOS = Duration.ofSeconds(5).toNanos();
    private static final long LONGEST_SILENCE_NANOS = Duration.ofHours(1).toNanos();

    private final PrintWriter err;
    private final boolean quiet;
    private final BooleanSupplier stop;
    private final LongSupplier clock;
    private final long start;

    /** The launcher sets this, since Java can tell only whether standard input and output are terminals. */
    private final boolean terminal = Boolean.getBoolean("episweep.terminal");

    private long nextShown = terminal ? 0 : FIRST_LOG_NANOS;
    private boolean underWay;
    private int drawn;

    Display(PrintWriter err, boolean quiet, BooleanSupplier stop) {
        this(err, quiet, stop, System::nanoTime);
    }

    Display(PrintWriter err, boolean quiet, BooleanSupplier stop, LongSupplier clock) {
        this.err = err;
        this.quiet = quiet;
        this.stop = stop;
        this.clock = clock;
        start = clock.getAsLong();
    }

    @Override
    public void progress(Progress progress) {
        long elapsed = clock.getAsLong() - start;
        boolean starting = progress.perSecond() == 0;
        if (!terminal && !starting && !underWay) {
            // The first rate is mostly start-up, above all a cluster's, and a log cannot take its line back.
            underWay = true;
            nextShown = elapsed + FIRST_LOG_NANOS;
        }
        if (quiet) {
            return;
        } else if (starting && progress.done() > 0) {
            clearLine();
            err.println("resuming " + Wording.progress(progress));
        } else if (terminal && (starting || elapsed >= nextShown)) {
            String line = Wording.progress(progress);
            err.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
            err.flush();
            drawn = line.length();
            nextShown = elapsed + REDRAW_NANOS;
        } else if (!terminal && elapsed >= nextShown) {
            err.println(Wording.progress(progress));
            nextShown = elapsed + Math.min(elapsed, LONGEST_SILENCE_NANOS);
        }
    }

    @Override
    public void warning(String message) {
        clearLine();
        err.println("warning: " + message);
    }

    @Override
    public boolean cancelled() {
        return stop.getAsBoolean();
    }

    void clearLine() {
        if (drawn > 0) {
            err.print("\r" + " ".repeat(drawn) + "\r");
            drawn = 0;
        }
    }

    void summary(SweepSummary summary) {
        clearLine();
        SweepStatus sweep = summary.sweep();
        if (!quiet) {
            String shard = sweep.key().shard().isWhole()
                    ? ""
                    : ", shard " + sweep.key().shard();
            String time = summary.alreadyFinished()
                    ? ", already finished"
                    : " in " + Wording.time(Duration.ofNanos(clock.getAsLong() - start));
            err.println(sweep.name() + shard + ": " + Wording.runs(sweep.runsHere()) + time);
            summary.regimes()
                    .forEach((regime, runs) -> err.println(String.format(
                            Locale.ROOT, "  %-20s %,13d %6.1f%%", regime, runs, 100.0 * runs / sweep.runsHere())));
            String database = summary.files().contains("results.csv") ? ", episweep.mv.db" : "";
            err.println("in " + summary.folder() + ": " + String.join(", ", summary.files()) + database);
        }
        summary.messages().forEach(this::warning);
        sweep.firstFailure()
                .ifPresent(first -> warning(Wording.count(sweep.runsFailed()) + " of " + Wording.runs(sweep.runsHere())
                        + " failed; the first is " + first));
    }
}
