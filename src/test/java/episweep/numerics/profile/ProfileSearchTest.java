package episweep.numerics.profile;

import static episweep.numerics.optimize.LeastSquares.box;
import static episweep.numerics.profile.Profile.CRITICAL_ROOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.numerics.optimize.GaussNewton;
import episweep.numerics.optimize.LeastSquares;
import episweep.numerics.optimize.Objective;
import episweep.numerics.optimize.SearchBox;
import episweep.numerics.profile.Profile.Ending;
import episweep.numerics.profile.ProfiledQuantity.Coordinate;
import episweep.numerics.profile.ProfiledQuantity.Derived;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProfileSearchTest {
    private static ProfileSearch search(
            Objective objective, SearchBox box, ProfiledQuantity quantity, double[]... starts) {
        return new ProfileSearch(
                objective,
                box,
                List.of(quantity),
                new GaussNewton(objective, box)
                        .minimize(Stream.of(starts).map(box::coordinates).toList()));
    }

    /** The sum is known to 0.1 and the difference to 1, so each term has the variance (0.01 + 1)/4. */
    @Test
    void theIntervalsOfALinearModelAreItsStandardErrors() {
        Objective linear = new LeastSquares(x -> new double[] {10 * (x[0] + x[1] - 30), x[0] - x[1] - 10});
        SearchBox box = box(1, 100, -50, 50);
        Profile first =
                search(linear, box, new Coordinate(box, 0), new double[] {5, 5}).profile(0);
        assertThat(box.value(0, first.high().position()))
                .isCloseTo(20 + CRITICAL_ROOT * Math.sqrt(1.01 / 4), within(1e-3));
        Profile sum = search(linear, box, new Derived(box, x -> x[0] + x[1]), new double[] {5, 5})
                .profile(0);
        assertThat(sum.low().position()).isCloseTo(30 - CRITICAL_ROOT / 10, within(1e-3));
        assertThat(sum.isClosed()).isTrue();
    }

    @Test
    void aPartnersBoundsDoNotPassForAnInterval() {
        Objective product = new LeastSquares(x -> new double[] {50 * (x[0] * x[1] - 2), 10 * (x[2] - 1)});
        SearchBox box = box(1, 100, 0.1, 0.5, 0.1, 10);
        double[] start = {10, 0.3, 2};
        Profile factor = search(product, box, new Coordinate(box, 0), start).profile(0);
        assertThat(List.of(factor.low().ending(), factor.high().ending())).containsOnly(Ending.PARTNERS_BOUND);
        assertThat(factor.partners()).containsExactly(1);
        assertThat(search(product, box, new Coordinate(box, 2), start)
                        .profile(0)
                        .isClosed())
                .isTrue();
    }

    @Test
    void anIntervalSpansASecondModeThatFitsAsWell() {
        Objective square = new LeastSquares(x -> new double[] {10 * (x[0] * x[0] - 4)});
        SearchBox box = box(-5, 5);
        Profile profile = search(square, box, new Coordinate(box, 0), new double[] {1}, new double[] {-1})
                .profile(0);
        double end = Math.sqrt(4 + CRITICAL_ROOT / 10);
        assertThat(box.value(0, profile.low().position())).isCloseTo(-end, within(1e-3));
        assertThat(box.value(0, profile.high().position())).isCloseTo(end, within(1e-3));
    }

    @Test
    void aProfileThatFindsABetterOptimumMovesToIt() {
        Objective wells = new LeastSquares(x -> new double[] {x[0] * x[0] - 1, 0.3 * (x[0] - 1)});
        SearchBox box = box(-3, 3);
        ProfileSearch search = search(wells, box, new Coordinate(box, 0), new double[] {-1.5});
        assertThat(box.values(search.optimum().point())[0]).isCloseTo(1, within(1e-2));
    }

    @Test
    void theEdgeOfWhereThereAreValuesIsNoEnd() {
        Objective edged = new LeastSquares(x -> new double[] {x[0] > 0.5 ? Double.NaN : x[0]});
        SearchBox box = box(-5, 5);
        Profile profile =
                search(edged, box, new Coordinate(box, 0), new double[] {-1}).profile(0);
        assertThat(profile.high().ending()).isEqualTo(Ending.FAILURE);
        assertThat(profile.low().ending()).isEqualTo(Ending.CROSSING);
    }
}
