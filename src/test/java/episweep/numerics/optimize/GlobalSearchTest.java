package episweep.numerics.optimize;

import static episweep.numerics.optimize.LeastSquares.box;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GlobalSearchTest {
    private static final Objective ROSENBROCK =
            new LeastSquares(x -> new double[] {1000 * (x[1] - x[0] * x[0]), 100 * (1 - x[0])});

    private static double[] descend(Objective objective, SearchBox box, double... start) {
        return box.values(new GaussNewton(objective, box)
                .minimize(List.of(box.coordinates(start)))
                .get(0)
                .point());
    }

    @Test
    void aDescentFollowsRosenbrocksValleyToItsEnd() {
        assertThat(descend(ROSENBROCK, box(-2, 2, -2, 2), -1.2, 1)).containsExactly(new double[] {1, 1}, within(1e-4));
    }

    @Test
    void aMinimumOnABoundIsExactlyOnIt() {
        double[] found = descend(ROSENBROCK, box(-2, 0.5, -2, 2), -1.2, 1);
        assertThat(found[0]).isEqualTo(0.5);
        assertThat(found[1]).isCloseTo(0.25, within(1e-5));
    }

    @Test
    void theFrequencyOfASineIsFoundAmongDozensOfLocalMinima() {
        Objective waves = new LeastSquares(x -> IntStream.range(0, 60)
                .mapToDouble(t -> 10 * (x[1] * Math.sin(x[0] * t) - 3 * Math.sin(2.2 * t)))
                .toArray());
        SearchBox box = box(0.01, 3, 0.1, 100);
        for (int seed = 0; seed < 5; seed++) {
            GlobalSearch search = new GlobalSearch(waves, box, List.of(), seed);
            assertThat(box.values(search.minima().get(0).point())).containsExactly(new double[] {2.2, 3}, within(1e-3));
            assertThat(search.agreeing(0)).isGreaterThan(1);
        }
    }

    @Test
    void pointsWithoutAValueAreSteppedAround() {
        Objective holed = new LeastSquares(x ->
                new double[] {x[0] + x[1] > 0.4 ? Double.NaN : 100 * (x[0] - 0.3), 100 * (x[1] - 0.09)});
        SearchBox box = box(0, 1, 0, 1);
        Minimum best = new GlobalSearch(holed, box, List.of(), 1).minima().get(0);
        assertThat(box.values(best.point())).containsExactly(new double[] {0.3, 0.09}, within(1e-3));
    }

    @Test
    void anObjectiveWithoutAnyValueHasNoMinimum() {
        assertThat(new GlobalSearch(new LeastSquares(x -> new double[] {Double.NaN}), box(0, 1), List.of(), 1).minima())
                .isEmpty();
    }
}
