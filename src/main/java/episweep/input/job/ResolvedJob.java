package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import episweep.input.design.Scenarios;
import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.ModelWriter;
import episweep.input.model.Strata;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.YamlText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * A job as one text that needs no other file, and that {@link Jobs#parse} reads back. Jobs that differ only in layout,
 * comments, the spelling of numbers, {@code schedule} or {@code keep} have the same text, so it identifies a sweep.
 */
public final class ResolvedJob {
    private final StringBuilder out = new StringBuilder();
    private final Set<String> declared;
    private final Optional<Strata> strata;

    private ResolvedJob(Model model) {
        declared = model.scope().names();
        strata = model.strata();
    }

    public static String text(Job job) {
        return new ResolvedJob(job.model()).write(job);
    }

    private String write(Job job) {
        line("name: " + YamlText.value(job.name()));
        line("model:");
        ModelWriter.yaml(job.model()).lines().forEach(text -> line("  " + text));
        design(job.design());
        job.fit().ifPresent(fit -> {
            line("fit:");
            fit.text().lines().forEach(text -> line("  " + text));
        });
        line("time: " + Numbers.typed(job.time()));
        line("tolerance:");
        line("  relative: " + Numbers.typed(job.experiment().tolerance().relative()));
        job.experiment().tolerance().absolute().ifPresent(value -> line("  absolute: " + Numbers.typed(value)));
        job.experiment().extinction().ifPresent(value -> line("extinction: " + Numbers.typed(value)));
        if (!job.experiment().outputs().isEmpty()) {
            line("outputs:");
        }
        job.experiment().outputs().stream().map(this::output).distinct().forEach(this::line);
        job.trajectoryInterval()
                .ifPresent(every -> trajectories(every, job.experiment().sampling()));
        job.solve().ifPresent(this::solve);
        if (job.strata()) {
            line("strata: true");
        }
        job.bifurcations().ifPresentOrElse(this::bifurcations, () -> line("bifurcations: false"));
        if (job.experiment().cycles()) {
            line("cycles: true");
        }
        line("statistics: "
                + job.statistics()
                        .map(asked -> "{outputs: " + YamlText.list(asked.outputs()) + overTime(asked) + "}")
                        .orElse("false"));
        job.experiment().control().ifPresent(this::control);
        job.stochastic()
                .ifPresent(chance -> StochasticReader.lines(chance, job.model()).forEach(this::line));
        line("report: " + job.report());
        return out.toString();
    }

    /** The elements of an output with dimensions all have the same line. */
    private String output(Experiment.Output output) {
        return "  "
                + output.line().map(line -> YamlText.key(line.left().text())).orElse(output.name()) + ": {"
                + output.measure().key() + ": "
                + item(output.line().map(Strata.Line::written).orElse(output.formula()))
                + (output.measure() == Experiment.Measure.VALUE ? ", at: " + item(output.at()) : "") + "}";
    }

    private void design(Design design) {
        boolean sweeping = false;
        for (Design.Axis axis : design.axes()) {
            if (axis instanceof GridAxis grid) {
                out.append(sweeping ? "" : "sweep:\n");
                sweeping = true;
                line("  " + YamlText.key(grid.name()) + ": " + values(grid));
            } else if (axis instanceof Sample sample) {
                sample(sample);
            } else if (axis instanceof Scenarios scenarios) {
                table(scenarios);
            }
        }
    }

    private static String values(GridAxis line) {
        if (!line.isRange()) {
            return numbers(LongStream.range(0, line.size()).mapToDouble(line::value));
        }
        return "{from: " + Numbers.typed(line.value(0)) + ", to: " + Numbers.typed(line.value(line.size() - 1))
                + ", points: " + line.size() + (line.isLog() ? ", scale: log}" : "}");
    }

    private void table(Scenarios table) {
        StringBuilder csv = new StringBuilder("sep=,\n");
        csv.append(row(
                table.names().stream()
                        .map(name -> name.contains("[") ? quoted(name) : name)
                        .toList(),
                table.labels()));
        double[] values = new double[table.names().size()];
        for (long index = 0; index < table.size(); index++) {
            table.values(index, values, 0);
            csv.append(row(Arrays.stream(values).mapToObj(Numbers::typed).toList(), table.labelsAt(index)));
        }
        line("table:");
        line("  labels: " + YamlText.list(table.labels()));
        out.append("  csv: ").append(YamlText.block(csv.toString(), "    "));
    }

    private static String row(List<String> bare, List<String> texts) {
        List<String> cells = new ArrayList<>(bare);
        texts.forEach(text -> cells.add(quoted(text)));
        return String.join(",", cells) + "\n";
    }

    private static String quoted(String cell) {
        return "\"" + cell.replace("\"", "\"\"") + "\"";
    }

    private void sample(Sample sample) {
        line("sample:");
        line("  method: " + sample.method().key());
        line("  points: " + sample.points());
        line("  seed: " + sample.seed());
        line("  vary:");
        for (Sample.Varied varied : sample.varied()) {
            DoubleStream arguments = varied.distribution().arguments().stream().mapToDouble(Double::doubleValue);
            line("    " + YamlText.key(varied.name()) + ": {"
                    + varied.distribution().family().key() + ": " + numbers(arguments) + "}");
        }
    }

    private void trajectories(double every, Experiment.Sampling sampling) {
        String columns = sampling.columns().stream()
                .map(column -> column.name() + ": {" + (column.integral() ? "integral" : "value") + ": "
                        + item(sampling.formula(column)) + "}")
                .collect(Collectors.joining(", "));
        line("trajectories: {every: " + Numbers.typed(every) + (columns.isEmpty() ? "" : ", columns: {" + columns + "}")
                + "}");
    }

    private void solve(Solve solve) {
        line("solve:");
        line("  vary: " + YamlText.item(solve.name()));
        line("  between: [" + item(solve.varied().low()) + ", "
                + item(solve.varied().high()) + "]");
        line("  so_that: " + YamlText.item(solve.column().text() + " = " + text(solve.target())));
    }

    private static String overTime(Job.Statistics asked) {
        return asked.overTime().isEmpty()
                ? ""
                : ", over_time: "
                        + YamlText.list(
                                asked.overTime().stream().map(Phrase::text).toList());
    }

    private void bifurcations(Job.Bifurcations search) {
        if (search.asked()) {
            line("bifurcations: {along: " + YamlText.innerKey(search.along()) + "}");
        }
    }

    private void control(Experiment.Control control) {
        line("control:");
        line("  controls:");
        control.controls()
                .forEach(one -> line("    " + YamlText.key(one.parameter()) + ": [" + item(one.low()) + ", "
                        + item(one.high()) + "]"));
        line("  minimize: " + item(control.runningCost()));
        line("  final_cost: " + item(control.finalCost()));
    }

    private static String numbers(DoubleStream values) {
        return YamlText.list(values.mapToObj(Numbers::typed).toList());
    }

    private String item(Expr formula) {
        return YamlText.item(text(formula));
    }

    private String text(Expr formula) {
        return Printer.text(strata.map(own -> own.asWritten(formula)).orElse(formula), declared);
    }

    private void line(String text) {
        out.append(text).append('\n');
    }
}
