package episweep.sweep;

import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.diagram.LineAnalyzer;
import episweep.epidemics.infection.Epidemic;
import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.job.Job;
import episweep.input.text.InputException;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** A job's bifurcation table, as a pure function from grid lines to their special points. */
public final class BifurcationTable implements Computation {
    private final LineAnalyzer analyzer;
    private final boolean followsCycles;
    private final Columns<BifurcationColumns.Located> columns;
    private final Design lines;
    private final Table table;
    private final Consumer<String> tell;

    /**
     * Compiles a job that {@link #has} a table.
     *
     * @param tell is told when a row says that something may be missing
     */
    public BifurcationTable(Job job, Consumer<String> tell) {
        this.tell = tell;
        analyzer = analyzer(job);
        followsCycles = job.experiment().cycles();

        List<Design.Axis> axes = new ArrayList<>(job.design().axes());
        axes.set(axes.indexOf(analyzer.axis), GridAxis.list(analyzer.axis.name(), analyzer.axis.lowest()));
        lines = new Design(axes);
        columns = BifurcationColumns.points(
                lines, analyzer.axis.name(), job.model().compartmentNames());
        table = columns.table("bifurcations");
    }

    /** Whether a job gets the table. Throws an {@link InputException} if it asks for one that it cannot have. */
    public static boolean has(Job job) {
        if (job.bifurcations().isEmpty()) {
            return false;
        }
        Job.Bifurcations search = job.bifurcations().get();
        if (search.asked()) {
            LineAnalyzer.check(job.model(), search.where());
            return true;
        }
        return !job.model().infection().infected().isEmpty()
                && job.model().events().isEmpty()
                && !Epidemic.of(job.model(), job.design().names()).dependsOnTime();
    }

    /** The model along the continued parameter, for a job that {@link #has} a table. */
    public static LineAnalyzer analyzer(Job job) {
        String along = job.bifurcations().orElseThrow().along();
        Design.Axis axis = job.design().axes().stream()
                .filter(own -> own instanceof GridAxis line && line.name().equals(along))
                .findFirst()
                .orElseThrow();
        return new LineAnalyzer(job.experiment(), (GridAxis) axis);
    }

    @Override
    public List<Table> tables() {
        return List.of(table);
    }

    @Override
    public long size() {
        return lines.size();
    }

    @Override
    public int largestBlock() {
        return followsCycles ? 1 : 256;
    }

    @Override
    public List<Rows> compute(long first, int count) {
        Rows rows = new Rows(table, 0);
        Function<double[], List<SpecialPoint>> finder = analyzer.specialPointFinder();
        for (long index = first; index < first + count; index++) {
            Design.Point line = lines.point(index);
            for (SpecialPoint point : finder.apply(line.values())) {
                double[] values = line.values().clone();
                values[analyzer.along] = point.value();
                columns.append(
                        new BifurcationColumns.Located(new Design.Point(index, values, line.labels()), point), rows);
                if (point.kind() == BifurcationKind.UNRESOLVED) {
                    tell.accept(
                            "bifurcations.csv may lack some points: its rows of kind \"unresolved\" say where and why");
                }
            }
        }
        return List.of(rows);
    }
}
