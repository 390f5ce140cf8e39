package episweep.sweep;

import episweep.epidemics.bifurcation.BifurcationDiagram;
import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.ModelFamily;
import episweep.epidemics.bifurcation.SpecialPoint;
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
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** A job's bifurcation table, as a pure function from grid lines to their special points. */
public final class BifurcationTable implements Computation {
    private final ModelFamily family;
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
        family = family(job).orElseThrow();

        List<Design.Axis> axes = new ArrayList<>(job.design().axes());
        axes.set(axes.indexOf(family.axis), GridAxis.list(family.axis.name(), family.axis.lowest()));
        lines = new Design(axes);
        columns =
                BifurcationColumns.points(lines, family.axis.name(), job.model().compartmentNames());
        table = columns.table("bifurcations");
    }

    /** Whether a job gets the table. Throws an {@link InputException} if it asks for one that it cannot have. */
    public static boolean has(Job job) {
        if (job.bifurcations().isEmpty()) {
            return false;
        }
        Optional<InputException> refusal = ModelFamily.refusal(
                job.model(), job.design().names(), job.bifurcations().get().where());
        if (refusal.isPresent() && job.bifurcations().get().asked()) {
            throw refusal.get();
        }
        return refusal.isEmpty();
    }

    /**
     * The diagrams of some of a job's grid lines; none if the job has no bifurcation table.
     *
     * @param lines for each, the values of the design's names; that of the continued parameter is not used
     */
    public static List<BifurcationDiagram> diagrams(Job job, List<double[]> lines) {
        return family(job)
                .map(family -> lines.stream()
                        .map(values -> BifurcationDiagram.of(family, values))
                        .toList())
                .orElse(List.of());
    }

    /** The model along the continued parameter, if the job has a table. */
    public static Optional<ModelFamily> family(Job job) {
        if (!has(job)) {
            return Optional.empty();
        }
        String along = job.bifurcations().orElseThrow().along();
        return job.design().axes().stream()
                .filter(axis -> axis instanceof GridAxis line && line.name().equals(along))
                .findFirst()
                .map(axis -> new ModelFamily(job.model(), job.design().names(), (GridAxis) axis));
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
        return 256;
    }

    @Override
    public List<Rows> compute(long first, int count) {
        Rows rows = new Rows(table, 0);
        Function<double[], List<SpecialPoint>> finder = family.specialPointFinder();
        for (long index = first; index < first + count; index++) {
            Design.Point line = lines.point(index);
            for (SpecialPoint point : finder.apply(line.values())) {
                double[] values = line.values().clone();
                values[family.along] = point.value();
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
