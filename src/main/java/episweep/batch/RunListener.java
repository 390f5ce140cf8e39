package episweep.batch;

import episweep.output.store.Progress;

/** Watches a run, and may stop it. It is called on the thread that started the run. */
public interface RunListener {
    RunListener SILENT = new RunListener() {};

    /** Called when a stage starts or resumes, and after each checkpoint. */
    default void progress(Progress progress) {}

    /** Something that should not wait for the end, such as a disk that is too small. */
    default void warning(String message) {}

    /** Asked several times a second. Once it is true the run throws a CancellationException, and can be resumed. */
    default boolean cancelled() {
        return false;
    }
}
