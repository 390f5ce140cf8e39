package episweep.bifurcation;

import episweep.design.Design;
import episweep.design.Line;
import episweep.job.Job;
import episweep.table.Computation;
import episweep.table.Rows;
import episweep.table.Table;
import episweep.text.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A job's bifurcation table, as a pure function from grid lines to their special points. */
public final class Bifurcations implements Computation {
    private final Family family;
    private final Survey survey;
    private final Design lines;
    private final Table table;
    private final Consumer<String> tell;

    /**
     * Compiles a job that {@link #has} a table.
     *
     * @param tell is told when a row says that something may be missing
     */
    public Bifurcations(Job job, Consumer<String> tell) {
        this.tell = tell;
        family = family(job).orElseThrow();
        survey = new Survey(family.line);
        List<Design.Axis> axes = new ArrayList<>(job.design().axes());
        axes.set(axes.indexOf(family.line), Line.list(family.line.name(), family.line.lowest()));
        lines = new Design(axes);
        table = Layout.points(lines.names(), lines.labels(), job.model().compartmentNames());
    }

    /** Whether a job gets the table. Throws an {@link InputException} if it asks for one that it cannot have. */
    public static boolean has(Job job) {
        if (job.bifurcations().isEmpty()) {
            return false;
        }
        Optional<InputException> refusal = Family.refusal(
                job.model(), job.design().names(), job.bifurcations().get().where());
        if (refusal.isPresent() && job.bifurcations().get().asked()) {
            throw refusal.get();
        }
        return refusal.isEmpty();
    }

    static Optional<Family> family(Job job) {
        if (!has(job)) {
            return Optional.empty();
        }
        String along = job.bifurcations().orElseThrow().along();
        return job.design().axes().stream()
                .filter(axis -> axis instanceof Line line && line.name().equals(along))
                .findFirst()
                .map(axis -> new Family(job.model(), job.design().names(), (Line) axis));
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
        double[] values = new double[lines.names().size()];
        Slice slice = new Slice(family, values);
        for (long index = first; index < first + count; index++) {
            lines.values(index, values);
            slice.select(values);
            for (SpecialPoint point : new Atlas(slice, survey).points()) {
                Layout.add(rows, values, family.along, lines.labelsAt(index), family.line.name(), point);
                if (point.kind() == Kind.UNRESOLVED) {
                    tell.accept(
                            "bifurcations.csv may lack some points: its rows of kind \"unresolved\" say where and why");
                }
            }
        }
        return List.of(rows);
    }
}
