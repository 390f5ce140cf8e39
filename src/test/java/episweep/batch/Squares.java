package episweep.batch;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.job.ResolvedJob;
import episweep.sweep.Shard;
import episweep.sweep.SweepKey;
import episweep.sweep.table.Column;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** A computation whose files can be written down without running it. Every tenth run fails. */
final class Squares implements Computation {
    private static final Job JOB = Jobs.parse("model: sir\ntime: 1", "squares.yaml", Path.of(""), List.of());
    private static final Table RESULTS = new Table(
            "results",
            List.of(
                    new Column("run", Column.Type.COUNT, ""),
                    new Column("square", Column.Type.COUNT, ""),
                    new Column("regime", Column.Type.TEXT, ""),
                    new Column("outcome", Column.Type.TEXT, ""),
                    new Column("note", Column.Type.TEXT, "")));
    private static final Table THIRDS = new Table(
            "thirds", List.of(new Column("run", Column.Type.COUNT, ""), new Column("odd", Column.Type.FLAG, "")));

    final AtomicLong computed = new AtomicLong();
    volatile LongConsumer beforeRun = run -> {};
    private final long size;

    Squares(long size) {
        this.size = size;
    }

    JobPlan plan(int engine, Stage... later) {
        String text = ResolvedJob.text(JOB) + "# " + size;
        List<Stage> stages = new ArrayList<>(List.of(later));
        stages.add(0, new Stage.Tables("results", earlier -> this));
        return new JobPlan(JOB, text, SweepKey.of(text, engine, Shard.WHOLE), size, stages);
    }

    String resultsCsv() {
        return LongStream.rangeClosed(1, size)
                .mapToObj(run -> run + "," + run * run + (run % 4 == 0 ? ",four," : ",other,")
                        + (run % 10 == 0 ? "failed,a tenth\n" : ",\n"))
                .collect(Collectors.joining("", "run,square,regime,outcome,note\n", ""));
    }

    String thirdsCsv() {
        return LongStream.rangeClosed(1, size / 3)
                .mapToObj(third -> 3 * third + "," + (third % 2 == 1) + "\n")
                .collect(Collectors.joining("", "run,odd\n", ""));
    }

    @Override
    public List<Table> tables() {
        return List.of(RESULTS, THIRDS);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int largestBlock() {
        return 50;
    }

    @Override
    public List<Rows> compute(long first, int count) {
        Rows results = new Rows(RESULTS, count);
        Rows thirds = new Rows(THIRDS, 0);
        for (int r = 0; r < count; r++) {
            long run = first + r + 1;
            beforeRun.accept(run);
            results.set(r, 0, (double) run);
            results.set(r, 1, (double) (run * run));
            results.set(r, 2, run % 4 == 0 ? "four" : "other");
            results.set(r, 3, run % 10 == 0 ? "failed" : "");
            results.set(r, 4, run % 10 == 0 ? "a tenth" : "");
            if (run % 3 == 0) {
                int row = thirds.add();
                thirds.set(row, 0, (double) run);
                thirds.set(row, 1, (double) (run % 2));
            }
        }
        computed.addAndGet(count);
        return List.of(results, thirds);
    }
}
