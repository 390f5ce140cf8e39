package episweep.cli.console;

import episweep.batch.SweepSummary;
import episweep.output.store.folder.Progress;
import episweep.output.text.Prose;
import episweep.sweep.RunCounts;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;

/** Shows one run: on a terminal a line that is redrawn, in a log a few plain ones, and then the summary. */
public final class ProgressDisplay {
    private static final long REDRAW_NANOS = Duration.ofMillis(200).toNanos();
    private static final long FIRST_LOG_NANOS = Duration.ofSeconds(5).toNanos();
    private static final long LONGEST_SILENCE_NANOS = Duration.ofHours(1).toNanos();

    private final PrintWriter err;
    private final boolean quiet;

    private final LongSupplier clock;
    private final long start;

    /** The launcher sets this, since Java can tell only whether standard input and output are terminals. */
    private final boolean terminal = Boolean.getBoolean("episweep.terminal");

    private long nextShown = terminal ? 0 : FIRST_LOG_NANOS;
    private boolean underWay;
    private int drawn;

    public ProgressDisplay(PrintWriter err, boolean quiet) {
        this(err, quiet, System::nanoTime);
    }

    ProgressDisplay(PrintWriter err, boolean quiet, LongSupplier clock) {
        this.err = err;
        this.quiet = quiet;

        this.clock = clock;
        start = clock.getAsLong();
    }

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
            err.println("resuming " + Formats.progress(progress));
        } else if (terminal && (starting || elapsed >= nextShown)) {
            String line = Formats.progress(progress);
            err.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
            err.flush();
            drawn = line.length();
            nextShown = elapsed + REDRAW_NANOS;
        } else if (!terminal && elapsed >= nextShown) {
            err.println(Formats.progress(progress));
            nextShown = elapsed + Math.min(elapsed, LONGEST_SILENCE_NANOS);
        }
    }

    public void warning(String message) {
        clearLine();
        err.println("warning: " + message);
    }

    public void clearLine() {
        if (drawn > 0) {
            err.print("\r" + " ".repeat(drawn) + "\r");
            drawn = 0;
        }
    }

    public void summary(SweepSummary summary) {
        clearLine();
        RunCounts counts = summary.counts();
        if (!quiet) {
            String time = summary.alreadyFinished()
                    ? ", already finished"
                    : " in " + Formats.time(Duration.ofNanos(clock.getAsLong() - start));
            err.println(Formats.sweep(summary.name(), summary.shard()) + ": " + Prose.runs(summary.runs()) + time);
            counts.regimes()
                    .forEach((regime, runs) -> err.println(String.format(
                            Locale.ROOT, "  %-20s %,13d %6.1f%%", regime, runs, 100.0 * runs / summary.runs())));
            Formats.fits(summary.fits()).forEach(err::println);
            summary.newInfections().ifPresent(terms -> err.println("new infections: " + terms));
            err.println("in " + summary.folder() + ": " + String.join(", ", summary.files()));
        }
        summary.messages().forEach(this::warning);
        if (counts.failed() > 0) {
            warning(Prose.count(counts.failed()) + " of " + Prose.runs(summary.runs()) + " failed; the first is "
                    + counts.firstFailure());
        }
    }
}
