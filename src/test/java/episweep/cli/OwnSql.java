package episweep.cli;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** SQL on an output folder as a user's own program would send it, through stock H2. */
final class OwnSql {
    private OwnSql() {}

    static void execute(Path folder, String script) {
        try (Connection connection = connect(folder, "");
                Statement statement = connection.createStatement()) {
            statement.execute(script);
        } catch (SQLException fault) {
            throw new AssertionError(fault);
        }
    }

    /** The first column of the answer. */
    static List<String> select(Path folder, String sql) {
        try (Connection connection = connect(folder, ";ACCESS_MODE_DATA=r");
                ResultSet rows = connection.createStatement().executeQuery(sql)) {
            List<String> column = new ArrayList<>();
            while (rows.next()) {
                column.add(rows.getString(1));
            }
            return column;
        } catch (SQLException fault) {
            throw new AssertionError(fault);
        }
    }

    private static Connection connect(Path folder, String settings) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:h2:" + folder.resolve("episweep") + ";IFEXISTS=TRUE;TRACE_LEVEL_FILE=0;MAX_COMPACT_TIME=0"
                        + settings,
                "sa",
                "");
    }
}
