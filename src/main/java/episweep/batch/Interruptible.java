package episweep.batch;

import episweep.output.store.Progress;

/**
 * Makes an interrupt of the calling thread cancel the run. The interrupt is held back until this is closed, since it
 * would close any channel that is used meanwhile.
 */
final class Interruptible implements RunListener, AutoCloseable {
    private final RunListener listener;
    private boolean interrupted = Thread.interrupted();

    Interruptible(RunListener listener) {
        this.listener = listener;
    }

    @Override
    public void progress(Progress progress) {
        listener.progress(progress);
    }

    @Override
    public void warning(String message) {
        listener.warning(message);
    }

    @Override
    public boolean cancelled() {
        interrupted |= Thread.interrupted();
        return interrupted || listener.cancelled();
    }

    @Override
    public void close() {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
