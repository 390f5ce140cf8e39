package episweep.api;

/** Watches a {@link Job}, and may cancel it. It is called on the thread that runs the job, so it should be quick. */
@FunctionalInterface
public interface Monitor {
    /**
     * Called when a stage starts or resumes, and after each checkpoint.
     *
     * @param stage {@code results} for the runs, and then the name of each later stage, such as {@code statistics}
     * @param done how many of the stage's items are safely stored
     * @param total how many it has
     */
    void progress(String stage, long done, long total);

    /**
     * Asked several times a second.
     *
     * @return whether to stop; by default, no
     */
    default boolean cancelled() {
        return false;
    }
}
