package episweep.epidemics.bifurcation;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.BifurcationTable;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Jobs on the models beside these tests. */
final class Examples {
    static final Path FOLDER = Path.of("src/test/resources/episweep/bifurcation");

    private Examples() {}

    /** A job that integrates nothing. */
    static Job job(String model, String sweep, String... sets) {
        return parse("model: " + model + "\ntime: 0\nsweep: {" + sweep + "}\n", sets);
    }

    static Job parse(String text, String... sets) {
        return Jobs.parse(text, "test.yaml", FOLDER, List.of(sets));
    }

    /** The special points between two values, on a grid that has only those two. */
    static List<SpecialPoint> points(String model, String along, double from, double to, String... sets) {
        Job job = job(model, along + ": {from: " + from + ", to: " + to + ", points: 2}", sets);
        return BifurcationTable.analyzer(job).specialPointFinder().apply(new double[1]);
    }

    static List<SpecialPoint> points(ModelFamily family, double[] values) {
        return family.specialPointFinder().apply(values);
    }

    static List<BifurcationKind> kinds(List<SpecialPoint> points) {
        return points.stream().map(SpecialPoint::kind).toList();
    }

    static double root(DoubleUnaryOperator function, double low, double high) {
        return new BrentSolver(1e-15, 1e-300, 0).solve(500, function::applyAsDouble, low, high);
    }
}
