package episweep.cli;

import static episweep.cli.Invocation.done;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.batch.RunOptions;
import episweep.batch.Runner;
import episweep.batch.step.RunListener;
import episweep.input.job.Jobs;
import episweep.sweep.Shard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeTest {
    @TempDir
    static Path folder;

    static Path job;

    @BeforeAll
    static void runThreeShards() throws IOException {
        job = Files.writeString(folder.resolve("job.yaml"), """
                model: seir
                time: 20
                sweep: {beta: {from: 0.02, to: 0.6, points: 10}}
                sample: {method: sobol, points: 8, vary: {gamma: {uniform: [0.05, 0.2]}}}
                trajectories: {every: 10}
                """);
        for (int k = 1; k <= 3; k++) {
            done("run", job, "--shard", k + "/3", "--out", shard(k));
        }
    }

    private static Path shard(int k) {
        return folder.resolve("shard" + k);
    }

    @Test
    void mergedShardsAreTheFolderOfASingleRun() throws IOException {
        Path single = folder.resolve("single");
        Path merged = folder.resolve("merged");
        done("run", job, "--out", single);
        done("merge", shard(3), shard(1), shard(2), "--out", merged);
        assertThat(merged.toFile().list())
                .containsExactlyInAnyOrder(single.toFile().list());
        assertThat(single.toFile().list()).contains("results.csv", "trajectories.csv", "summary.csv");
        for (String name : single.toFile().list((parent, name) -> !name.contains("episweep"))) {
            assertThat(merged.resolve(name)).hasSameBinaryContentAs(single.resolve(name));
        }
        assertThat(done("run", job, "--out", merged).err()).contains("80 runs, already finished");
        assertThat(done("query", shard(2), "select min(run) a, max(run) b from results")
                        .out())
                .isEqualTo("a,b\n27,53\n");
    }

    @Test
    void theShardsOfAnOlderEngineAreMergedAsTheyAreAndThoseOfANewerOneRefused(@TempDir Path copies) throws IOException {
        List<Path> shards = new ArrayList<>();
        for (int k = 1; k <= 3; k++) {
            shards.add(Files.createDirectory(copies.resolve("shard" + k)));
            Files.copy(shard(k).resolve("episweep.mv.db"), shards.get(k - 1).resolve("episweep.mv.db"));
        }
        Object[] merge = {"merge", shards.get(0), shards.get(1), shards.get(2), "--out", copies};
        shards.forEach(shard -> OwnSql.execute(shard, "update sweeps set engine = 1000"));
        Invocation.of(merge).assertRefused(2, "a newer engine");
        shards.forEach(shard -> OwnSql.execute(shard, "update sweeps set engine = 1"));
        assertThat(done(merge).err()).contains("an older engine", "80 runs");
        assertThat(Files.readString(copies.resolve("results.csv")))
                .startsWith(Files.readString(shard(1).resolve("results.csv")));
        assertThat(done("run", job, "--out", copies).err()).doesNotContain("already finished");
    }

    @Test
    void thereMayBeMoreShardsThanRuns() throws IOException {
        Path small =
                Files.writeString(folder.resolve("small.yaml"), "model: sir\ntime: 1\nsweep: {beta: [1, 2, 3, 4, 5]}");
        List<Object> merge = new ArrayList<>(List.of("merge", "--out", folder.resolve("five")));
        for (int k = 1; k <= 6; k++) {
            merge.add(folder.resolve("small" + k));
            done("run", small, "--shard", k + "/6", "--out", folder.resolve("small" + k));
        }
        done(merge.toArray());
        assertThat(done("query", folder.resolve("five"), "select count(*) n from results where beta = run")
                        .out())
                .isEqualTo("n\n5\n");
    }

    @Test
    void missingDoubledUnfinishedAndForeignShardsAreNamed() {
        Path out = folder.resolve("refused");
        Path foreign = folder.resolve("foreign");
        Path unfinished = folder.resolve("unfinished");
        done("run", job, "--shard", "3/3", "--set", "sigma=0.7", "--out", foreign);
        RunListener cancelled = new RunListener(progress -> {}, warning -> {}, () -> true);
        RunOptions options = new RunOptions(unfinished, 1);
        assertThatThrownBy(() -> Runner.run(Jobs.read(job, List.of()), new Shard(3, 3), options, cancelled))
                .isInstanceOf(CancellationException.class);

        Invocation.of("merge", shard(1), "--out", out).assertRefused(2, "missing: shard 2/3, 3/3");
        Invocation.of("merge", shard(1), shard(2), shard(2), shard(3), "--out", out)
                .assertRefused(2, "shard 2/3 is doubled");
        Invocation.of("merge", foreign, shard(1), shard(2), "--out", out)
                .assertRefused(2, foreign + " is foreign", "missing: shard 3/3");
        Invocation.of("merge", shard(1), shard(2), unfinished, "--out", out)
                .assertRefused(2, unfinished + " is unfinished: it has 0 of 27 runs");
        Invocation.of("merge", shard(1), shard(2), shard(4), "--out", out).assertRefused(2, "shard4: no such folder");
        Invocation.of("merge", shard(1), shard(2), shard(3), "--out", shard(1)).assertRefused(2, "one of the shards");
        assertThat(out).doesNotExist();
    }
}
