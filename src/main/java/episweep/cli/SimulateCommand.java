package episweep.cli;

import episweep.cli.console.Exit;
import episweep.cli.console.Subcommand;
import episweep.epidemics.chance.Replicate;
import episweep.epidemics.chance.ReplicateEvaluator;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.job.ModelFile;
import episweep.input.model.Experiment;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Stochastic;
import episweep.input.text.Brackets;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.output.csv.Csv;
import episweep.sweep.DateColumn;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Rows;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Print one run's course over time, as CSV.", sortOptions = false)
final class SimulateCommand extends Subcommand {
    private static final int DEFAULT_INTERVALS = 100;
    private static final int REPLICATES_IN_BLOCK = 512;
    private static final int CELLS_IN_BLOCK = 200_000;

    @Option(names = "--time", paramLabel = "T", required = true, description = "When the run ends: a time or a date.")
    String time = "";

    @Option(names = "--every", paramLabel = "DT", description = "The time between rows.")
    @Nullable
    String every;

    @Option(names = "--columns", paramLabel = "A,B", description = "Formulas to print (default: the compartments).")
    List<String> columns = new ArrayList<>();

    @Mixin
    ModelOptions model = new ModelOptions();

    @Mixin
    ChanceOptions chance = new ChanceOptions();

    @Override
    public Integer call() {
        ModelFile file = model.file();
        double end = Parser.number(
                Phrase.of(time, Location.of("--time")), file.model().start(), "--time");
        if (end < 0) {
            throw new InputException(Location.of("--time"), "it cannot be negative", "");
        }
        List<String> names = columns.isEmpty()
                ? file.model().compartmentNames()
                : columns.stream()
                        .flatMap(list -> Brackets.split(Phrase.of(list, Location.of("--columns"))).stream())
                        .map(Phrase::text)
                        .toList();
        List<Expr> formulas = columns.isEmpty()
                ? file.model().state()
                : names.stream()
                        .map(text -> file.formula(text, Location.of("--columns")))
                        .toList();
        FormulaDependencies.checkLags(file.model(), formulas, Location.of("--columns"));
        Experiment.Sampling sampling = Experiment.Sampling.every(interval(end), end, formulas);
        Columns<PointResult.Snapshot> printed = new Columns<PointResult.Snapshot>()
                .number("t", "the time", PointResult.Snapshot::time)
                .numbers("", names, "at that time", PointResult.Snapshot::readings)
                .part(PointResult.Snapshot::time, DateColumn.of(file.model()));
        Optional<Stochastic> stochastic = chance.stochastic(file);
        if (stochastic.isPresent()) {
            return print(ReplicateEvaluator.simulating(file.model(), sampling, stochastic.get()), sampling, printed);
        }
        PointResult run = PointEvaluator.simulate(file.model(), sampling);
        out().print(Csv.text(printed.rows("simulation", run.trajectory())));
        out().flush();
        if (run.failed()) {
            err().println("the run failed: " + run.note());
            return Exit.FAULT;
        }
        return Exit.DONE;
    }

    /** Prints the replicates a block at a time. One that fails keeps the rows that it reached, and stops no other. */
    private int print(
            ReplicateEvaluator evaluator, Experiment.Sampling sampling, Columns<PointResult.Snapshot> printed) {
        record Row(long replicate, PointResult.Snapshot snapshot) {}
        Columns<Row> numbered = new Columns<Row>()
                .count("replicate", "its number, from 1", Row::replicate)
                .part(Row::snapshot, printed);
        evaluator.slowness().ifPresent(warning -> err().println("warning: " + warning));
        err().flush();
        long cells = (long) sampling.times().size() * (sampling.readings().size() + 2);
        long most = Math.max(1, Math.min(REPLICATES_IN_BLOCK, CELLS_IN_BLOCK / cells));
        long failed = 0;
        for (long first = 0; first < evaluator.runs() && !out().checkError(); first += most) {
            List<Row> rows = new ArrayList<>();
            for (Replicate replicate : evaluator.evaluate(first, (int) Math.min(most, evaluator.runs() - first))) {
                replicate.result().trajectory().forEach(snapshot -> rows.add(new Row(replicate.number(), snapshot)));
                if (replicate.result().failed() && failed++ == 0) {
                    err().println("replicate " + replicate.number() + " failed: "
                            + replicate.result().note());
                }
            }
            Rows block = numbered.rows("simulation", rows);
            out().print(first == 0 ? Csv.text(block) : new String(Csv.lines(block), StandardCharsets.UTF_8));
        }
        if (failed > 1) {
            err().println(failed + " of " + evaluator.runs() + " replicates failed");
        }
        out().flush();
        return failed > 0 ? Exit.FAULT : Exit.DONE;
    }

    private double interval(double end) {
        if (every == null) {
            return end / DEFAULT_INTERVALS;
        }
        double interval = number(every, "--every");
        if (interval <= 0) {
            throw new InputException(Location.of("--every"), "it must be above 0", "");
        }
        Limit.TRAJECTORY_ROWS_OF_RUN.check(end / interval, () -> Location.of("--every"));
        return interval;
    }

    private static double number(String text, String option) {
        return Parser.number(Phrase.of(text, Location.of(option)), option);
    }
}
