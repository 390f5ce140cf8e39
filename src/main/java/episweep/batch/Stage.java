package episweep.batch;

import episweep.sweep.table.Computation;
import java.util.function.Function;

/** One restartable part of a job. It is built only when its turn comes, from what the earlier ones stored. */
public sealed interface Stage {
    String name();

    /** Fills tables. Each is stored in typed columns, exported as {@code NAME.csv}, and shown by a view. */
    record Tables(String name, Function<StageInputs, Computation> build) implements Stage {}

    /** Writes the text file {@code name}. It is written again whenever it is missing. */
    record Document(String name, Function<StageInputs, String> text) implements Stage {}
}
