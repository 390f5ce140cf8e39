package episweep.batch.spring;

import episweep.output.store.Catalog;
import episweep.output.store.h2.Database;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.springframework.batch.core.step.Step;

/**
 * Runs an empty job in memory, to load the classes of H2 and Spring. That is half of a small job's time, and the real
 * job cannot start on it until its input has been checked, so a program may have a spare processor do it meanwhile.
 */
public final class WarmUp {
    private static volatile CompletableFuture<?> ended = CompletableFuture.completedFuture(true);

    private WarmUp() {}

    public static void startIfAProcessorIsSpare() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            // Whatever goes wrong, the real job will meet it too, and explain it.
            ended = CompletableFuture.runAsync(WarmUp::run, WarmUp::inBackground)
                    .handle((result, fault) -> true);
        }
    }

    /** Call this before using H2: its classes initialise each other, so two threads loading them can deadlock. */
    public static void await() {
        ended.join();
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "episweep-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    public static void run() {
        try (Database database = Database.inMemory()) {
            database.execute(Catalog.schema() + BatchSchema.script());
            BatchRepository repository = new BatchRepository(database);
            database.tableNames();
            Step chunks = repository
                    .chunkStep("chunks", 1)
                    .reader(() -> null)
                    .writer(chunk -> {})
                    .build();
            repository.run(1, List.of(chunks, repository.taskletStep("tasklet", () -> {})));
        }
    }
}
