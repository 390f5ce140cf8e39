package episweep.epidemics.bifurcation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.regime.PointAnalysis;
import episweep.input.design.GridAxis;
import episweep.input.model.Models;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The runs find their equilibria by another method than the table does, so each checks the other on random lines. */
class AgreementTest {
    private static final int LINES = Integer.getInteger("episweep.lines", 12);
    private static final int POINTS = 30;

    private final Set<BifurcationKind> met = EnumSet.noneOf(BifurcationKind.class);

    /** A parameter that is drawn evenly in its logarithm. */
    private record Drawn(String name, double low, double high) {}

    @Test
    void richModelChangesItsPortraitOnlyAtSpecialPoints() {
        List<Drawn> drawn = List.of(
                new Drawn("beta", 0.3, 10),
                new Drawn("mu", 1e-5, 0.03),
                new Drawn("v", 0.1, 300),
                new Drawn("phi", 1e-6, 0.3),
                new Drawn("sigma", 0.02, 1),
                new Drawn("p", 0.01, 10),
                new Drawn("k", 0.02, 30),
                new Drawn("r", 0.01, 3),
                new Drawn("a", 3, 3000),
                new Drawn("w", 1e-3, 0.3));
        check("zoo.yaml", drawn, GridAxis.linear("beta", 0, 12, 2));
        check("zoo.yaml", drawn, GridAxis.linear("r", 0, 5, 2));
        check("zoo.yaml", drawn, GridAxis.logarithmic("w", 1e-4, 10, 2));
        assertEquals(EnumSet.range(BifurcationKind.TRANSCRITICAL_FORWARD, BifurcationKind.HOPF), met);
    }

    @Test
    void twoStrainsChangeTheirPortraitOnlyAtSpecialPoints() {
        List<Drawn> drawn = List.of(
                new Drawn("a", 1, 5),
                new Drawn("b", 0.8, 6),
                new Drawn("h", 0.3, 2),
                new Drawn("mu", 1e-4, 0.1),
                new Drawn("s", 0.05, 4));
        check("rivals.yaml", drawn, GridAxis.linear("a", 0.2, 8, 2));
        assertTrue(met.containsAll(Set.of(BifurcationKind.TRANSCRITICAL_FORWARD, BifurcationKind.HOPF)), met::toString);
    }

    private void check(String model, List<Drawn> drawn, GridAxis line) {
        List<String> names = drawn.stream().map(Drawn::name).toList();
        ModelFamily family = new ModelFamily(Epidemic.of(Models.load(model, Examples.FOLDER), names), names, line);
        SplittableRandom random = new SplittableRandom(7);
        List<String> faults = new ArrayList<>();
        for (int k = 0; k < LINES; k++) {
            double[] values = drawn.stream()
                    .mapToDouble(d -> d.low * StrictMath.pow(d.high / d.low, random.nextDouble()))
                    .toArray();
            List<SpecialPoint> points = Examples.points(family, values);
            points.forEach(point -> met.add(point.kind()));
            String fault = disagreement(new GridLine(family, values), points);
            if (!fault.isEmpty()) {
                faults.add("\n" + fault + " for " + names + " = " + Arrays.toString(values) + ": " + points);
            }
        }
        assertEquals(List.of(), faults, line.name());
    }

    /** Compares portraits on a fine grid, and close to either side of each special point. */
    private static String disagreement(GridLine gridLine, List<SpecialPoint> points) {
        GridAxis axis = gridLine.family.axis;
        GridAxis fine = axis.isLog()
                ? GridAxis.logarithmic("", axis.lowest(), axis.highest(), POINTS)
                : GridAxis.linear("", axis.lowest() + 1e-4, axis.highest(), POINTS);
        List<Double> values = new ArrayList<>();
        Stream.iterate(0, k -> k + 1).limit(POINTS).forEach(k -> values.add(fine.value(k)));
        for (SpecialPoint point : points) {
            if (point.kind() == BifurcationKind.UNRESOLVED || point.kind() == BifurcationKind.THRESHOLD) {
                return "unresolved";
            }
            values.addAll(List.of(beside(gridLine, point.value(), -1e-8), beside(gridLine, point.value(), 1e-8)));
        }
        values.sort(null);
        String before = census(gridLine, values.get(0));
        for (int k = 1; k < values.size(); k++) {
            double low = values.get(k - 1);
            double high = values.get(k);
            String after = census(gridLine, high);
            List<BifurcationKind> between = Examples.kinds(points.stream()
                    .filter(point -> low < point.value() && point.value() < high)
                    .toList());
            // A further pair of roots may cross on a branch that is unstable already.
            boolean mayStay = between.stream().allMatch(BifurcationKind.HOPF::equals);
            if (before.equals(after) ? !mayStay : between.isEmpty()) {
                return before + " at " + low + " and " + after + " at " + high;
            }
            before = after;
        }
        return "";
    }

    /** Right next to a threshold a run may say that it cannot count the equilibria. */
    private static double beside(GridLine gridLine, double value, double share) {
        boolean counted = gridLine.analysis(value * (1 + share)).complete();
        return counted || Math.abs(share) > 1e-5 ? value * (1 + share) : beside(gridLine, value, 100 * share);
    }

    private static String census(GridLine gridLine, double value) {
        PointAnalysis portrait = gridLine.analysis(value);
        return portrait.diseaseFree().orElseThrow().stability().key() + " "
                + portrait.endemic().size() + "/"
                + portrait.endemic().stream().filter(Equilibrium::isStable).count();
    }
}
