package episweep.output.store;

import episweep.output.store.h2.Database;
import episweep.sweep.fit.StoredFit.EstimateRow;
import episweep.sweep.fit.StoredFit.FitRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table {@code estimate_history}: the estimates of every sweep that has finished in a folder, even a pruned one. */
public final class EstimateHistory {
    private static final String TABLE = "ESTIMATE_HISTORY";

    /** Tells the table from one of the same name that is the user's. */
    private static final String REMARK = "episweep: the estimates of every sweep";

    private static final String CREATE = "CREATE TABLE " + TABLE + " COMMENT '" + REMARK + "' " + """
            (SWEEP INT NOT NULL, STARTED TIMESTAMP WITH TIME ZONE NOT NULL, TABLE_ROW INT NOT NULL, LABELS VARCHAR,
             OBSERVATIONS INT NOT NULL, CONVERGED BOOLEAN NOT NULL, PARAMETER VARCHAR NOT NULL,
             ESTIMATE DOUBLE PRECISION, LOW DOUBLE PRECISION, HIGH DOUBLE PRECISION, IDENTIFIABLE BOOLEAN NOT NULL)""";

    private EstimateHistory() {}

    /** Adds a sweep's estimates. Doing so again is harmless. */
    public static void add(StoredSweep sweep, List<FitRow> fits) {
        Database database = sweep.database();
        if (!database.tableNames().contains(TABLE)) {
            database.execute(CREATE);
        }
        String ours = "SELECT 1 FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_NAME = ? AND REMARKS = ?";
        if (database.texts(ours, TABLE, REMARK).isEmpty()) {
            sweep.folder().warn("\"estimate_history\" in the database is your own table or view, and is left as it is");
            return;
        }
        database.update("DELETE FROM " + TABLE + " WHERE SWEEP = ?", sweep.id());
        for (FitRow fit : fits) {
            for (EstimateRow row : fit.estimates()) {
                database.update(
                        "INSERT INTO " + TABLE
                                + " SELECT ID, STARTED, ?, ?, ?, ?, ?, ?, ?, ?, ? FROM SWEEPS WHERE ID = ?",
                        row.fit() + 1,
                        fit.texts().isEmpty() ? null : String.join(", ", fit.texts()),
                        fit.observations(),
                        fit.converged(),
                        row.parameter(),
                        orNull(row.estimate()),
                        orNull(row.low()),
                        orNull(row.high()),
                        row.identifiable(),
                        sweep.id());
            }
        }
    }

    private static @Nullable Double orNull(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
