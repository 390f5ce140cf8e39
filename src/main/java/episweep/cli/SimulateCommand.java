package episweep.cli;

import episweep.expression.Expr;
import episweep.expression.Parser;
import episweep.job.ModelFile;
import episweep.store.Csv;
import episweep.sweep.Simulation;
import episweep.text.InputException;
import episweep.text.Limit;
import episweep.text.Location;
import episweep.text.Phrase;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Print one run's course over time, as CSV.", sortOptions = false)
final class SimulateCommand extends Subcommand {
    @Option(names = "--time", paramLabel = "T", required = true, description = "When the run ends.")
    String time = "";

    @Option(names = "--every", paramLabel = "DT", description = "The time between rows.")
    @Nullable
    String every;

    @Option(names = "--columns", paramLabel = "A,B", description = "Formulas to print (default: the compartments).")
    List<String> columns = new ArrayList<>();

    @Mixin
    ModelOptions model = new ModelOptions();

    @Override
    public Integer call() {
        ModelFile file = model.file();
        double end = number(time, "--time");
        if (end < 0) {
            throw new InputException(Location.of("--time"), "it cannot be negative", "");
        }
        List<String> names = columns.isEmpty()
                ? file.model().compartmentNames()
                : columns.stream().flatMap(list -> split(list).stream()).toList();
        List<Expr> formulas = columns.isEmpty()
                ? file.model().state()
                : names.stream()
                        .map(text -> file.formula(text, Location.of("--columns")))
                        .toList();
        Simulation run = Simulation.run(file.model(), end, interval(end), names, formulas);
        out().print(Csv.header(run.rows().table()));
        out().print(new String(Csv.lines(run.rows()), StandardCharsets.UTF_8));
        out().flush();
        if (!run.failure().isEmpty()) {
            err().println("the run failed: " + run.failure());
            return Exit.FAULT;
        }
        return Exit.DONE;
    }

    private OptionalDouble interval(double end) {
        if (every == null) {
            return OptionalDouble.empty();
        }
        double interval = number(every, "--every");
        if (interval <= 0) {
            throw new InputException(Location.of("--every"), "it must be above 0", "");
        }
        Limit.TRAJECTORY_ROWS_OF_RUN.check(end / interval, () -> Location.of("--every"));
        return OptionalDouble.of(interval);
    }

    private static double number(String text, String option) {
        return Parser.number(Phrase.of(text, Location.of(option)), option);
    }

    /** Splits at the commas that are not inside a formula's brackets. */
    private static List<String> split(String list) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < list.length(); i++) {
            char c = list.charAt(i);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && depth == 0) {
                parts.add(list.substring(start, i).strip());
                start = i + 1;
            }
        }
        parts.add(list.substring(start).strip());
        return parts;
    }
}
