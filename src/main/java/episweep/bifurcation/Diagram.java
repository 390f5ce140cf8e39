package episweep.bifurcation;

import episweep.design.Line;
import episweep.job.Job;
import episweep.model.Model;
import episweep.table.Rows;
import episweep.text.Location;
import java.util.ArrayList;
import java.util.List;

/**
 * The bifurcation diagram of one grid line.
 *
 * @param along the continued parameter
 * @param compartments the names that go with each state
 * @param points by ascending value, as in the bifurcation table
 */
public record Diagram(String along, List<String> compartments, List<Branch> branches, List<SpecialPoint> points) {
    /**
     * The diagrams of some of a job's grid lines; none if the job has no bifurcation table.
     *
     * @param lines for each, the values of the design's names; that of the continued parameter is not used
     */
    public static List<Diagram> of(Job job, List<double[]> lines) {
        return Bifurcations.family(job)
                .map(family -> lines.stream().map(values -> of(family, values)).toList())
                .orElse(List.of());
    }

    /** The diagram along a parameter or an initial value. Throws an InputException if there is nothing to follow. */
    public static Diagram of(Model model, Line line, Location where) {
        Family.refusal(model, List.of(line.name()), where).ifPresent(fault -> {
            throw fault;
        });
        return of(new Family(model, List.of(line.name()), line), new double[] {line.lowest()});
    }

    private static Diagram of(Family family, double[] values) {
        Slice slice = new Slice(family, values);
        Atlas atlas = new Atlas(slice, new Survey(family.line));
        List<Branch> branches = new ArrayList<>();
        for (Stretch stretch : atlas.stretches) {
            stretch.tracks.forEach(track -> branches.add(new Drawing(slice, stretch, track).branch()));
        }
        branches.removeIf(branch -> branch.vertices().size() < 2);
        return new Diagram(family.line.name(), family.model.compartmentNames(), List.copyOf(branches), atlas.points());
    }

    /** The special points as rows of a bifurcation table. */
    public Rows pointRows() {
        Rows rows = new Rows(Layout.points(List.of(along), List.of(), compartments), 0);
        points.forEach(point -> Layout.add(rows, new double[1], 0, List.of(), along, point));
        return rows;
    }

    /** The branches as the rows of {@code branches.csv}. */
    public Rows branchRows() {
        Rows rows = new Rows(Layout.branches(along, compartments), 0);
        for (int b = 0; b < branches.size(); b++) {
            for (Branch.Vertex vertex : branches.get(b).vertices()) {
                Layout.add(rows, b + 1, vertex);
            }
        }
        return rows;
    }
}
