package episweep.cli;

import episweep.batch.RunListener;
import episweep.batch.RunOptions;
import episweep.batch.SweepSummary;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The options that {@code run} and {@code merge} share, and how both show a sweep from its start to its end. */
final class SweepOptions {
    @Option(names = "--threads", paramLabel = "N", description = "Threads that compute (default: all processors).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--fresh", description = "First delete what episweep wrote in the folder, old sweeps included.")
    boolean fresh;

    @Option(names = "--strict", description = "Exit with code 3 if any run failed.")
    boolean strict;

    @Option(names = "--quiet", description = "Show only warnings and errors.")
    boolean quiet;

    RunOptions in(Path folder) {
        if (threads < 1) {
            throw new InputException(Location.of("--threads"), "it must be at least 1, not " + threads, "");
        }
        return RunOptions.in(folder).withThreads(threads).withFresh(fresh);
    }

    /** Runs a sweep with its progress and summary shown, stops it cleanly on a signal, and returns the exit code. */
    int conduct(PrintWriter err, Function<RunListener, SweepSummary> sweep) {
        try (StopSignal signal = new StopSignal()) {
            Display display = new Display(err, quiet, signal::received);
            try {
                SweepSummary summary = sweep.apply(display);
                display.summary(summary);
                return strict && summary.sweep().runsFailed() > 0 ? Exit.FAILED_RUNS : Exit.DONE;
            } catch (RuntimeException fault) {
                display.clearLine();
                return Exit.explain(fault, err);
            }
        }
    }
}
