package episweep.batch.step;

import episweep.output.store.folder.Progress;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Watches a run, and may stop it. It is called on the thread that started the run.
 *
 * @param onProgress called when a stage starts or resumes, and after each checkpoint
 * @param onWarning told what should not wait for the end, such as that the disk is too small
 * @param stop once it is true the run throws a CancellationException, and can be resumed
 */
public record RunListener(Consumer<Progress> onProgress, Consumer<String> onWarning, BooleanSupplier stop) {
    /** How often {@code stop} is asked while a run waits. */
    public static final Duration CANCEL_CHECK = Duration.ofMillis(100);

    public void progress(Progress progress) {
        onProgress.accept(progress);
    }

    public void warning(String message) {
        onWarning.accept(message);
    }

    public boolean cancelled() {
        return stop.getAsBoolean();
    }
}
