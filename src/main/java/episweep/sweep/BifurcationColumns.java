package episweep.sweep;

import episweep.epidemics.bifurcation.BifurcationDiagram;
import episweep.epidemics.bifurcation.Branch;
import episweep.epidemics.bifurcation.Criticality;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.cycle.CycleBranch;
import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.dimension.ArrayShape;
import episweep.input.model.Model;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Rows;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The columns of {@code bifurcations.csv}, {@code branches.csv} and {@code cycles.csv}. */
public final class BifurcationColumns {
    private static final String R0_MEANING = "the reproduction number there";

    /** A special point, and where it lies among the varied names. */
    record Located(Design.Point where, SpecialPoint point) {}

    private record OnBranch(int number, Branch.Vertex vertex) {}

    private record OnCycleBranch(int number, CycleBranch.Vertex vertex) {}

    private BifurcationColumns() {}

    /** A diagram's special points, as rows of a bifurcation table. */
    public static Rows pointRows(BifurcationDiagram diagram, List<SpecialPoint> special) {
        Design design = new Design(List.of(GridAxis.list(diagram.along(), 0)));
        List<Located> points = special.stream()
                .map(point -> new Located(new Design.Point(0, new double[] {point.value()}, List.of()), point))
                .toList();
        return points(design, diagram.along(), diagram.compartments()).rows("bifurcations", points);
    }

    /** A diagram's branches, vertex after vertex. */
    public static Rows branchRows(BifurcationDiagram diagram) {
        // A compartment R0 keeps its name: unlike the database, a file can tell it from r0.
        Set<String> taken = new HashSet<>(Set.of("branch", "r0", "stability", "growth"));
        Columns<Branch.Vertex> vertices = new Columns<Branch.Vertex>()
                .number(diagram.along(), "the continued parameter", Branch.Vertex::value)
                .yielding()
                .number("r0", R0_MEANING, Branch.Vertex::r0)
                .text(
                        "stability",
                        "the stability of the equilibrium",
                        vertex -> vertex.stability().key())
                .number("growth", "the largest real part of its roots", Branch.Vertex::growth)
                .part(
                        vertex -> unboxed(vertex.state()),
                        new CompartmentColumns(diagram.compartments())
                                .named(taken, "at_", "at that equilibrium", true));
        List<OnBranch> rows = new ArrayList<>();
        for (int b = 0; b < diagram.branches().size(); b++) {
            for (Branch.Vertex vertex : diagram.branches().get(b).vertices()) {
                rows.add(new OnBranch(b + 1, vertex));
            }
        }
        return new Columns<OnBranch>()
                .count("branch", "the branch's number, from 1", OnBranch::number)
                .part(OnBranch::vertex, vertices)
                .rows("branches", rows);
    }

    /** The sums of compartments whose extents {@link #cycleRows} needs: the counted infected, and each declared compartment. */
    public static List<List<String>> cycleSums(Model model) {
        return Stream.concat(
                        Stream.of(model.infection().counted()),
                        model.compartmentArrays().stream().map(ArrayShape::elements))
                .toList();
    }

    /** The branches of cycles, vertex after vertex. */
    public static Rows cycleRows(Model model, String along, List<CycleBranch> branches) {
        Columns<CycleBranch.Vertex> vertices = new Columns<CycleBranch.Vertex>()
                .number(along, "the continued parameter", CycleBranch.Vertex::value)
                .yielding()
                .number("period", "the period of the cycle", CycleBranch.Vertex::period)
                .text("stability", "its stability", vertex -> vertex.stability().key())
                .number(
                        "multiplier",
                        "the largest modulus of its non-trivial Floquet multipliers",
                        CycleBranch.Vertex::multiplier);
        List<ArrayShape> arrays = model.compartmentArrays();
        for (int k = 0; k <= arrays.size(); k++) {
            int sum = k;
            String suffix = k == 0 ? "" : "_" + arrays.get(k - 1).name();
            vertices.number(
                            "low" + suffix,
                            "the least on it",
                            vertex -> vertex.extents().get(sum).low())
                    .number(
                            "high" + suffix,
                            "the most on it",
                            vertex -> vertex.extents().get(sum).high());
        }
        List<OnCycleBranch> rows = new ArrayList<>();
        for (int b = 0; b < branches.size(); b++) {
            for (CycleBranch.Vertex vertex : branches.get(b).vertices()) {
                rows.add(new OnCycleBranch(b + 1, vertex));
            }
        }
        return new Columns<OnCycleBranch>()
                .count("branch", "the branch's number, from 1", OnCycleBranch::number)
                .part(OnCycleBranch::vertex, vertices)
                .rows("cycles", rows);
    }

    static Columns<Located> points(Design design, String along, List<String> compartments) {
        Columns<SpecialPoint> own = new Columns<SpecialPoint>()
                .text("along", "the continued parameter, whose column holds the critical value", point -> along)
                .text("kind", "what happens there", point -> point.kind().key())
                .number("r0", R0_MEANING, SpecialPoint::r0)
                .number(
                        "frequency",
                        "the imaginary part of the roots that cross at a Hopf point, or 2π over a cycle's period",
                        SpecialPoint::frequency)
                .optional(
                        point -> Optional.of(unboxed(point.state())).filter(state -> state.length > 0),
                        new CompartmentColumns(compartments).totals("at_", "at that equilibrium"))
                .text("note", "what the kind leaves unsaid", SpecialPoint::note)
                .text(
                        "criticality",
                        "whether a Hopf point is supercritical or subcritical",
                        point -> point.criticality().map(Criticality::key).orElse(""));
        return new Columns<Located>()
                .part(Located::where, DesignColumns.of(design))
                .part(Located::point, own);
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
