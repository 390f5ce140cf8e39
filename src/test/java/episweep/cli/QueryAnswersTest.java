package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Queries of every shape, against answers that are worked out from results.csv. */
class QueryAnswersTest {
    @TempDir
    static Path folder;

    static List<Run> runs;

    record Run(long run, double beta, double gamma, double r0, String regime) {}

    @BeforeAll
    static void sweep() throws IOException {
        Path job = Files.writeString(folder.resolve("job.yaml"), """
                model: sir
                time: 1
                sweep: {beta: {from: 0.01, to: 1, points: 15}, gamma: {from: 0.07, to: 0.9, points: 10}}
                trajectories: {every: 1}
                bifurcations: false
                report: false
                """);
        done("run", job, "--out", folder);
        List<List<String>> lines = Files.readAllLines(folder.resolve("results.csv")).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        List<String> header = lines.get(0);
        runs = lines.stream()
                .skip(1)
                .map(cells -> new Run(
                        Long.parseLong(cells.get(0)),
                        Double.parseDouble(cells.get(header.indexOf("beta"))),
                        Double.parseDouble(cells.get(header.indexOf("gamma"))),
                        Double.parseDouble(cells.get(header.indexOf("r0"))),
                        cells.get(header.indexOf("regime"))))
                .toList();
        OwnSql.execute(folder, """
                create view mine as select run, beta, gamma, r0, regime from results;
                create view top as select run from mine where r0 >= all (select r0 from mine);
                create view some_runs as select run, r0 from mine where run in (2, 3, 5, 7, 140);
                create table notes (run bigint, trajectories int) as values (4, 1), (5, 2)""");
    }

    private static Arguments runsWhere(String sql, Predicate<Run> test) {
        return Arguments.of(
                sql, runs.stream().filter(test).map(run -> "" + run.run).toList());
    }

    private static long countOf(Predicate<Run> test) {
        return runs.stream().filter(test).count();
    }

    static Stream<Arguments> queries() {
        double mean = runs.stream().mapToDouble(Run::r0).average().orElseThrow();
        Predicate<Run> highest = run -> countOf(other -> other.r0 > run.r0) == 0;
        Predicate<Run> highestOfItsRegime =
                run -> countOf(other -> other.regime.equals(run.regime) && other.r0 > run.r0) == 0;
        Predicate<Run> betaCanInvade = run -> countOf(other -> other.beta == run.beta && other.r0 > 5) > 0;
        return Stream.of(
                runsWhere("select run from $ where r0 >= all (select r0 from $)", highest),
                runsWhere("select run from $ where r0 = (select max(r0) from $)", highest),
                runsWhere(
                        "select run from $ where r0 > any (select r0 from $ where run = 77)",
                        run -> run.r0 > runs.get(76).r0),
                runsWhere("select run from $ where r0 > (select avg(r0) from $)", run -> run.r0 > mean),
                runsWhere("select run from $ where beta in (select beta from $ where r0 > 5)", betaCanInvade),
                runsWhere(
                        "select run from $ where beta not in (select beta from $ where r0 > 5)",
                        betaCanInvade.negate()),
                runsWhere(
                        "select run from $ where run in (select max(run) from $ group by beta)",
                        run -> run.run % 10 == 0),
                runsWhere(
                        "select run from $ a where exists (select 1 from $ where $.beta = a.beta and r0 > 5)",
                        betaCanInvade),
                runsWhere(
                        "select a.run from $ a join $ b on b.run = a.run + 1 where a.beta < b.beta",
                        run -> run.run % 10 == 0 && run.run < 150),
                runsWhere("select a.run from $ a left join $ b on b.r0 > a.r0 where b.run is null", highest),
                runsWhere(
                        "select $.run from $, trajectories t where t.run = $.run and t = 1 and r0 < 1",
                        run -> run.r0 < 1),
                runsWhere(
                        "select run from $ qualify rank() over (partition by regime order by r0 desc) = 1",
                        highestOfItsRegime),
                runsWhere(
                        "select run from $ qualify lag(beta) over (order by run) <> beta",
                        run -> run.run % 10 == 1 && run.run > 1),
                runsWhere(
                        "with best as (select regime, max(r0) r0 from $ group by regime) select run from $ natural join best",
                        highestOfItsRegime),
                runsWhere(
                        "with c as (select run, r0 from $) select run from c where r0 >= all (select r0 from c)",
                        highest),
                runsWhere("select run from $ except select run from $ where r0 < 1", run -> run.r0 >= 1),
                runsWhere(
                        "select run from $ where run in (3, 9, 150) or run between 20 and 22",
                        run -> Set.of(3L, 9L, 150L, 20L, 21L, 22L).contains(run.run)),
                runsWhere(
                        "select run from $ where run in (3, 9, 150) -- from (select",
                        run -> Set.of(3L, 9L, 150L).contains(run.run)),
                runsWhere("select run from $ /* a /* b */ */ where r0 >= all (select r0 from $)", highest),
                runsWhere("select max(run) from $ group by beta", run -> run.run % 10 == 0),
                runsWhere("select run from top", highest),
                runsWhere("select run from some_runs where run in (3, 4, 140)", run -> run.run == 3 || run.run == 140),
                runsWhere(
                        "select run + trajectories from notes where run in (select run from trajectories)",
                        run -> run.run == 5 || run.run == 7));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("queries")
    void theRowsAreThoseOfTheCsvFile(String sql, List<String> expected) {
        assertThat(expected).isNotEmpty();
        for (String table : List.of("results", "mine")) {
            assertThat(done("query", folder, sql.replace("$", table))
                            .out()
                            .lines()
                            .skip(1))
                    .as(table)
                    .containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    @Test
    void aHeadingIsTheOneThatWasTyped() {
        assertThat(done("query", folder, "select count(*) as results, max(results.run) from results")
                        .out())
                .isEqualTo("results,MAX(results.RUN)\n150,150\n");
    }

    @Test
    void rowsThatOutgrowTheHeapAreStreamedAndAQueryThatMustHoldThemSaysSo() throws IOException, InterruptedException {
        Path wide = folder.resolve("wide");
        done("run", folder.resolve("job.yaml"), "--out", wide);
        OwnSql.execute(
                wide,
                "insert into results_1 (run, r0, note) select x, x, repeat('x', 1000) from system_range(151, 40000)");
        Invocation streamed = ChildJvm.run("-Xmx32m", "query", wide, "select * from results order by run");
        assertThat(streamed.out().lines().count()).as(streamed.err()).isEqualTo(40_001);
        assertThat(ChildJvm.run(
                                "-Xmx32m",
                                "query",
                                wide,
                                "select run from results where r0 = (select max(r0) from results)")
                        .out())
                .isEqualTo("run\n40000\n");
        ChildJvm.run("-Xmx32m", "query", wide, "select * from results order by r0")
                .assertRefused(1, "out of memory", "-Xmx");
    }
}
