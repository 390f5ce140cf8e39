package episweep.cli.console;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a request to stop, and holds the JVM's exit for a moment until it is closed. */
public final class StopSignal implements AutoCloseable {
    /** After this the JVM exits anyway, which loses no more than a kill does. */
    private static final int PATIENCE_SECONDS = 5;

    private static volatile boolean exiting;

    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final Thread hook = new Thread(this::hold, "episweep-stop");

    public StopSignal() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Whether a signal is ending the JVM, which then sets the exit code itself. */
    public static boolean exiting() {
        return exiting;
    }

    public boolean received() {
        return exiting;
    }

    private void hold() {
        exiting = true;
        closed.completeOnTimeout(false, PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }

    @Override
    public void close() {
        closed.complete(true);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            // The hook is already running, and has just been released.
            return;
        }
    }
}
