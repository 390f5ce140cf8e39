package episweep.cli.sweep;

import episweep.batch.RunOptions;
import episweep.batch.SweepSummary;
import episweep.batch.step.RunListener;
import episweep.cli.console.Exit;
import episweep.cli.console.ProgressDisplay;
import episweep.cli.console.StopSignal;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code run} and {@code merge} share, and how both show a sweep from its start to its end. */
final class SweepOptions {
    @Mixin
    ThreadsOption threads = new ThreadsOption();

    @Option(names = "--fresh", description = "First delete what episweep wrote in the folder, old sweeps included.")
    boolean fresh;

    @Option(names = "--strict", description = "Exit with code 3 if any run failed.")
    boolean strict;

    @Option(names = "--quiet", description = "Show only warnings and errors.")
    boolean quiet;

    RunOptions in(Path folder) {
        return new RunOptions(folder, threads.count(), fresh, Optional.empty());
    }

    /** Runs a sweep with its progress and summary shown, stops it cleanly on a signal, and returns the exit code. */
    int runAndShow(PrintWriter err, Function<RunListener, SweepSummary> sweep) {
        try (StopSignal signal = new StopSignal()) {
            ProgressDisplay display = new ProgressDisplay(err, quiet);
            try {
                SweepSummary summary =
                        sweep.apply(new RunListener(display::progress, display::warning, signal::received));
                display.summary(summary);
                return strict && summary.counts().failed() > 0 ? Exit.FAILED_RUNS : Exit.DONE;
            } catch (RuntimeException fault) {
                display.clearLine();
                return Exit.explain(fault, err);
            }
        }
    }
}
