package episweep.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a request to stop, and holds the JVM's exit for a moment until it is closed. */
final class StopSignal implements AutoCloseable {
    /** After this the JVM exits anyway, which loses no more than a kill does. */
    private static final int PATIENCE_SECONDS = 3;

    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final Thread hook = new Thread(this::hold, "episweep-stop");
    private volatile boolean received;

    StopSignal() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    boolean received() {
        return received;
    }

    private void hold() {
        received = true;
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
