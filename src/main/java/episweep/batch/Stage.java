package episweep.batch;

import episweep.output.report.FinishedSweep;
import episweep.sweep.table.Computation;
import episweep.sweep.table.StoredRows;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** One restartable step of a job. It is built only when its turn comes, from what the earlier ones stored. */
public sealed interface Stage {
    String name();

    /**
     * Fills tables. Each is stored in typed columns, exported as {@code NAME.csv}, and shown by a view. The stage named
     * {@code results} is the runs, which shards divide and a cluster may compute.
     */
    record Tables(String name, Function<Inputs, Computation> build) implements Stage {}

    /** Writes the text file {@code name}. It is written again whenever it is missing. */
    record Document(String name, Function<FinishedSweep, String> text) implements Stage {}

    /**
     * What a stage of tables is built from.
     *
     * @param tables finds a table that an earlier stage stored. Ask while the stage is built; threads may share the answer.
     * @param tell takes a warning for the user while the stage is built or computed. It is stored with the rows, so it
     *     outlives an interruption, and is shown once, after the summary.
     * @param options they change no row
     */
    record Inputs(Function<String, Optional<StoredRows>> tables, Consumer<String> tell, RunOptions options) {
        public StoredRows table(String name) {
            return tables.apply(name).orElseThrow();
        }
    }
}
