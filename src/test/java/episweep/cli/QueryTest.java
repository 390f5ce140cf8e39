package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest {
    @TempDir
    static Path folder;

    static Path out;

    @BeforeAll
    static void runAJobWithAwkwardNames() throws IOException {
        Files.writeString(folder.resolve("table.csv"), """
                beta,day,value,group,"a ""b""; --"
                0.2,Monday,=1+1,x,O'Brien'); --
                0.4,Tuesday,-5,y,
                """);
        Path job = Files.writeString(folder.resolve("job.yaml"), "model: sir\ntime: 5\ntable: table.csv");
        out = folder.resolve("out");
        done("run", job, "--out", out);
    }

    private static String answer(String sql) {
        return done("query", out, sql).out();
    }

    @Test
    void everythingReadsBackAsInTheCsvFile() throws IOException {
        assertThat(answer("select * from results order by run"))
                .isEqualTo(Files.readString(out.resolve("results.csv")));
    }

    @Test
    void namesWorkInAnyCaseQuotedOrNot() {
        assertThat(answer("select BETA, \"beta\", day, value, \"group\", 1 as Mine from results where final_s > 0"))
                .isEqualTo("beta,beta,day,value,group,Mine\n0.2,0.2,Monday,'=1+1,x,1\n0.4,0.4,Tuesday,-5,y,1\n");
    }

    @Test
    void plainJdbcFindsTypedColumnsAndLabelsExactlyAsTheyWereGiven() throws SQLException {
        try (Connection plain = DriverManager.getConnection(
                        "jdbc:h2:" + out.resolve("episweep") + ";ACCESS_MODE_DATA=r", "reader", "");
                ResultSet row = plain.createStatement()
                        .executeQuery("select run, beta, \"VALUE\", \"A \"\"B\"\"; --\", note from results")) {
            row.next();
            assertThat(row.getObject(1)).isEqualTo(1L);
            assertThat(row.getObject(2)).isEqualTo(0.2);
            assertThat(row.getObject(3)).isEqualTo("=1+1");
            assertThat(row.getObject(4)).isEqualTo("O'Brien'); --");
            assertThat(row.getObject(5)).isNull();
            Invocation.of("run", folder.resolve("job.yaml"), "--out", out, "--set", "gamma=1")
                    .assertRefused(4, "open in another program");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delete from results_1",
                "drop table sweeps",
                "select 1; delete from results_1",
                "select * from old table (delete from results_1)",
                "select csvwrite('FOLDER/written', 'select 1')",
                "select file_write('a', 'FOLDER/written')",
                "script to 'FOLDER/written'"
            })
    void aQueryChangesNeitherTheDatabaseNorAnyFile(String sql) throws IOException {
        byte[] before = Files.readAllBytes(out.resolve("episweep.mv.db"));
        Invocation.of("query", out, sql.replace("FOLDER", folder.toString())).assertRefused(2, "can only read");
        assertThat(out.resolve("episweep.mv.db")).hasBinaryContent(before);
        assertThat(folder.resolve("written")).doesNotExist();
    }

    @Test
    void aSlipGetsAMessage() {
        Invocation.of("query", out, "select bta from results").assertRefused(2, "\"bta\" not found");
        Invocation.of("query", out, "select from where").assertRefused(2, "Syntax error");
        Invocation.of("query", out, "select 1/(run - 1) from results").assertRefused(2, "Division by zero");
    }

    @Test
    void columnsThatDifferOnlyInCaseAreKeptApart() throws IOException {
        Path job = Files.writeString(
                folder.resolve("cases.yaml"), "model: {compartments: {S: 1, s: 2}, equations: {S: 0, s: 0}}\ntime: 1");
        Path cases = folder.resolve("cases");
        done("run", job, "--out", cases);
        assertThat(done("query", cases, "select run, \"final_s\", \"final_S\" from results")
                        .out())
                .isEqualTo("run,final_s,final_S\n1,2.0,1.0\n");
        Invocation.of("query", cases, "select final_s from results").assertRefused(2, "not found");
    }
}
