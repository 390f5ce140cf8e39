package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users add to a folder's database survives the sweeps that follow. */
class UsersTablesTest {
    private static final String ALONG_BETA = "sweep: {beta: {from: 0.01, to: 1, points: 3}}";

    @TempDir
    Path folder;

    private Invocation sweep(String design) throws IOException {
        return done(
                "run",
                Files.writeString(folder.resolve("job.yaml"), "model: sir\ntime: 0\nreport: false\n" + design),
                "--out",
                folder);
    }

    private String answer(String sql) {
        return done("query", folder, sql).out().lines().skip(1).collect(Collectors.joining(" "));
    }

    @Test
    void viewsOutlastSweepsThatLackTheirColumnsOrTablesAndAnswerAgain() throws IOException {
        sweep(ALONG_BETA);
        OwnSql.execute(folder, """
                create view mine as select run, beta from results;
                create view on_mine as select max(beta) highest from mine;
                create view runs as select count(*) n from results;
                create view counted as select count(*) n from mine;
                create user guest password ''; grant select on mine to guest; grant select on bifurcations to guest;
                create synonym short for mine;
                create view kinds as select kind from bifurcations;
                create view points as select count(*) n from bifurcations;
                create table notes (note varchar) as values ('mine')""");
        sweep("sweep: {gamma: [1, 2]}");
        done("prune", folder);
        assertThat(answer("select n from runs")).isEqualTo("2");
        for (String view : List.of("mine", "on_mine", "counted", "kinds", "points")) {
            Invocation.of("query", folder, "select * from " + view).assertRefused(2, "answers again");
        }
        Invocation.of("query", folder, "select * from bifurcations").assertRefused(2, "not found");
        sweep(ALONG_BETA.replace("to: 1", "to: 2"));
        assertThat(answer("select highest, n, kind, note from on_mine, points, kinds, notes"))
                .isEqualTo("2.0,1,transcritical_forward,mine");
        assertThat(OwnSql.select(folder, "select run from mine")).containsExactly("1", "2", "3");
        assertThat(answer("select n from counted union all select n from runs union all select max(run) from short"))
                .isEqualTo("3 3 3");
        assertThat(OwnSql.select(folder, "select table_name from information_schema.rights where grantee = 'GUEST'"))
                .containsExactlyInAnyOrder("MINE", "BIFURCATIONS");
    }

    /** H2 loses such a view when what it counts is loaded before the table beneath, which depends on the ids that are free. */
    @Test
    void viewsThatOnlyCountSurviveWheneverTheyWereMade() throws IOException {
        List<Integer> sizes = List.of(2, 3, 4, 3, 5, 2, 6);
        for (int k = 0; k < sizes.size(); k++) {
            sweep("keep: " + (k == 4 ? 1 : 9) + "\nsweep: {beta: {from: 0.01, to: 1, points: " + sizes.get(k) + "}}");
            OwnSql.execute(folder, """
                    create view z# as select run from results;
                    create view a# as select (select count(*) from z#) + (select count(*) from results) n""".replace("#", "" + k));
            for (int made = 0; made <= k; made++) {
                assertThat(OwnSql.select(folder, "select n from a" + made)).containsExactly("" + 2 * sizes.get(k));
            }
        }
    }

    @Test
    void aGrantToAUserWhoHasGoneMeanwhileStopsNoSweep() throws IOException {
        sweep(ALONG_BETA);
        OwnSql.execute(folder, "create user guest password ''; grant select on bifurcations to guest");
        sweep("sweep: {gamma: [1, 2]}");
        OwnSql.execute(folder, "drop user guest");
        assertThat(sweep(ALONG_BETA).err()).contains("no longer accepts", "GRANT SELECT");
        assertThat(answer("select count(*) from bifurcations")).isEqualTo("1");
    }

    @Test
    void aViewThatAKilledRunHadSetAsideComesBack() throws IOException {
        sweep(ALONG_BETA);
        OwnSql.execute(folder, """
                insert into episweep_saved_views values ('"PUBLIC"."MINE"', 'CREATE FORCE VIEW "PUBLIC"."MINE" AS SELECT RUN FROM RESULTS');
                drop view results; update episweep set latest_sweep = null""");
        sweep(ALONG_BETA);
        assertThat(answer("select run from mine")).isEqualTo("1 2 3");
        assertThat(answer("select count(*) from episweep_saved_views")).isEqualTo("0");
    }

    @Test
    void aTableOrViewThatHasANameWhichEpisweepWouldUseIsLeftAlone() throws IOException {
        sweep("sweep: {gamma: [1, 2]}");
        OwnSql.execute(folder, """
                create table results_2 (n int) as values (7);
                create table summary (n int) as values (8);
                create view bifurcations as select 9 n""");
        assertThat(sweep(ALONG_BETA + "\nstatistics: true").err()).contains("summary_3", "bifurcations_3", "your own");
        sweep("sweep: {gamma: [3, 4]}");
        done("prune", folder);
        assertThat(answer("select * from results_2, summary, bifurcations")).isEqualTo("7,8,9");
    }
}
