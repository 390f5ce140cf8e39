package episweep.cli;

import episweep.cli.console.Exit;
import episweep.cli.console.Subcommand;
import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.diagram.LineAnalyzer;
import episweep.epidemics.diagram.LineDiagram;
import episweep.input.design.GridAxis;
import episweep.input.expression.Parser;
import episweep.input.model.Bounds;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Settings;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.output.csv.Csv;
import episweep.output.store.folder.AtomicFile;
import episweep.sweep.BifurcationColumns;
import episweep.sweep.table.Rows;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "bifurcate",
        description = "Print the bifurcations along one parameter, and write the branches of equilibria and cycles.",
        sortOptions = false)
final class BifurcateCommand extends Subcommand {
    /** A range whose ends differ by this factor is walked in even ratios. */
    private static final double WIDE = 1000;

    @Option(names = "--along", paramLabel = "NAME", required = true, description = "A parameter or an initial value.")
    String along = "";

    @Option(names = "--from", paramLabel = "A", required = true, description = "One end of its range.")
    String from = "";

    @Option(names = "--to", paramLabel = "B", required = true, description = "The other end.")
    String to = "";

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for branches.csv and cycles.csv (default: out/MODEL).")
    @Nullable
    Path folder;

    @Option(
            names = "--cycles",
            negatable = true,
            description = "Seek cycles in any model, and print their bifurcations too; or follow none at all.")
    @Nullable
    Boolean cycles;

    @Mixin
    ModelOptions options = new ModelOptions();

    @Override
    public Integer call() {
        Model given = options.model();
        String name = new Settings(given, List.of()).target(Phrase.of(along, Location.of("--along")));
        Model model = given.varying(List.of(name));
        GridAxis line = line(model, name);
        LineAnalyzer.check(model, Location.of(options.name));
        boolean asked = Boolean.TRUE.equals(cycles);
        LineDiagram diagram = diagram(model, line, asked);
        List<SpecialPoint> points = diagram.points();
        Path out = folder == null ? Path.of("out", model.name().replaceAll("[^\\p{L}\\p{N}-]|^$", "_")) : folder;
        Path file = out.resolve("branches.csv");
        AtomicFile.write(file, csv(BifurcationColumns.branchRows(diagram.equilibria())));
        out().print(csv(BifurcationColumns.pointRows(diagram.equilibria(), points)));
        out().flush();
        if (points.isEmpty()) {
            err().println("there is no bifurcation in this range");
        } else if (points.stream().anyMatch(point -> point.kind() == BifurcationKind.UNRESOLVED)) {
            err().println("warning: some points may be missing; the rows of kind \"unresolved\" say where and why");
        }
        err().println("wrote " + file);
        if (cycles == null && diagram.showsCycles()) {
            diagram = diagram(model, line, true);
            if (!diagram.cyclePoints().isEmpty()) {
                err().println("the cycles have bifurcations or gaps of their own, which --cycles adds to the table");
            }
        }
        // An earlier file must not be left to pass for this range's.
        Path cycleFile = out.resolve("cycles.csv");
        if (asked || !diagram.cycles().isEmpty() || (cycles == null && Files.exists(cycleFile))) {
            AtomicFile.write(cycleFile, csv(BifurcationColumns.cycleRows(model, name, diagram.cycles())));
            err().println("wrote " + cycleFile);
        }
        return Exit.DONE;
    }

    private static LineDiagram diagram(Model model, GridAxis line, boolean withCycles) {
        return new LineAnalyzer(Experiment.of(model, List.of(line.name())).withCycles(withCycles), line)
                .diagram(new double[] {line.lowest()}, BifurcationColumns.cycleSums(model));
    }

    private GridAxis line(Model model, String name) {
        Bounds.Bound bound = new Bounds(model, Set.of(name)).of(name);
        double first = end(from, "--from", bound);
        double last = end(to, "--to", bound);
        double low = Math.min(first, last);
        double high = Math.max(first, last);
        if (low == high || !Double.isFinite(high - low)) {
            throw new InputException(
                    Location.of("--to"), low == high ? "it must differ from --from" : "the range is too wide", "");
        }
        for (String end : List.of(from, to)) {
            Settings.apply(model, List.of(name + "=" + end));
        }
        return low > 0 && high >= WIDE * low
                ? GridAxis.logarithmic(name, low, high, 2)
                : GridAxis.linear(name, low, high, 2);
    }

    private static double end(String text, String option, Bounds.Bound bound) {
        double value = Parser.number(Phrase.of(text, Location.of(option)), option);
        if (!bound.allows(value, 0)) {
            throw bound.fault(value, "", Location.of(option));
        }
        return value;
    }

    private static String csv(Rows rows) {
        return Csv.header(rows.table()) + new String(Csv.lines(rows), StandardCharsets.UTF_8);
    }
}
