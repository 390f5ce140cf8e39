package episweep.sweep;

import episweep.analysis.Notes;
import episweep.solve.Solution;
import episweep.table.Column;
import episweep.table.Rows;
import episweep.table.Table;
import java.util.List;

/** A way to solve a job's runs, and the columns and tables that come with it. Threads may share it. */
interface Integration {
    /** A solution for each start. */
    List<Solution> solve(List<Start> starts);

    /** The columns that it adds to the results. */
    default List<Column> columns() {
        return List.of();
    }

    /** The tables that it adds to the sweep. */
    default List<Table> tables() {
        return List.of();
    }

    /**
     * Writes its own part of a run that did not fail.
     *
     * @param cells its {@link #columns}
     * @param tables its {@link #tables}
     */
    default void write(long run, Solution solution, Cells cells, List<Rows> tables, Notes notes) {}
}
