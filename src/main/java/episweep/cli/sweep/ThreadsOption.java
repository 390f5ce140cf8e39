package episweep.cli.sweep;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import picocli.CommandLine.Option;

/** {@code --threads}, for the commands that compute a sweep. */
final class ThreadsOption {
    @Option(names = "--threads", paramLabel = "N", description = "Threads that compute (default: all processors).")
    int threads = Runtime.getRuntime().availableProcessors();

    int count() {
        if (threads < 1) {
            throw new InputException(Location.of("--threads"), "it must be at least 1, not " + threads, "");
        }
        return threads;
    }
}
