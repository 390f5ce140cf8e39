package episweep.batch;

import episweep.output.store.Database;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * An empty job in memory. Loading H2 and Spring is half of a small job's time, and the real job cannot start on it until
 * its input has been checked, so a program may have a spare processor do this meanwhile.
 */
public final class Rehearsal {
    private static volatile CompletableFuture<Boolean> ended = CompletableFuture.completedFuture(false);

    private Rehearsal() {}

    public static void startIfAProcessorIsSpare() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            // Whatever goes wrong, the real job will meet it too, and explain it.
            ended = CompletableFuture.supplyAsync(Rehearsal::run, Rehearsal::inBackground)
                    .exceptionally(fault -> false);
        }
    }

    /** Call this before using H2: its classes initialise each other, so two threads loading them can deadlock. */
    static void await() {
        ended.join();
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "episweep-rehearsal");
        thread.setDaemon(true);
        thread.start();
    }

    /** Whether the empty job completed. */
    static boolean run() {
        try (Database database = Database.inMemory(Repository.schema())) {
            Repository repository = new Repository(database);
            return !repository
                    .start(
                            1,
                            List.of(
                                    repository.chunks("chunks", () -> null, chunk -> {}),
                                    repository.task("task", () -> {})))
                    .getStatus()
                    .isUnsuccessful();
        } catch (Exception fault) {
            return false;
        }
    }
}
