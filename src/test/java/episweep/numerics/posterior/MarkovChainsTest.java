package episweep.numerics.posterior;

import static episweep.numerics.optimize.LeastSquares.box;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.numerics.optimize.GaussNewton;
import episweep.numerics.optimize.LeastSquares;
import episweep.numerics.optimize.Minimum;
import episweep.numerics.optimize.Objective;
import episweep.numerics.optimize.SearchBox;
import episweep.numerics.posterior.MarkovChains.Draws;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class MarkovChainsTest {
    private static double mean(Draws draws, ToDoubleFunction<double[]> of) {
        return draws.values().stream().mapToDouble(of).average().orElseThrow();
    }

    /** The first is half normal, the second its square with noise, and nothing is known of the third. */
    @Test
    void theDrawsHaveTheMomentsOfABentDensityUnderAFlatPrior() {
        SearchBox box = box(0, 10, -20, 20, 1, 100);
        Objective bent = new LeastSquares(x -> new double[] {x[0], x[1] - x[0] * x[0]});
        // A single point spans no direction, so the chains must find them all.
        Minimum start = new GaussNewton(bent, box).linearize(box.coordinates(new double[] {0.5, 0.25, 2}));
        Draws draws = new MarkovChains(bent, box, List.of(start), 1).draw(3001);
        assertThat(draws.values()).hasSize(3001);
        assertThat(draws.rhat()).isLessThan(1.02);
        assertThat(mean(draws, x -> x[0])).isCloseTo(Math.sqrt(2 / Math.PI), within(0.05));
        assertThat(mean(draws, x -> x[1])).isCloseTo(1, within(0.12));
        assertThat(mean(draws, x -> x[2])).isCloseTo(50.5, within(2.2));
    }

    private static double[][][] autoregressive(double correlation, double shiftOfFirst) {
        Random random = new Random(1);
        double[][][] chains = new double[4][2000][1];
        for (int chain = 0; chain < chains.length; chain++) {
            double state = 0;
            for (double[] step : chains[chain]) {
                state = correlation * state + random.nextGaussian();
                step[0] = state + (chain == 0 ? shiftOfFirst : 0);
            }
        }
        return chains;
    }

    @Test
    void anAutoregressionIsWorthItsKnownShareOfIndependentDraws() {
        ChainDiagnostics found = ChainDiagnostics.of(autoregressive(0.6, 0));
        assertThat(found.effective()).isCloseTo(8000 * (1 - 0.6) / (1 + 0.6), withinPercentage(15));
        assertThat(found.rhat()).isLessThan(1.01);
    }

    @Test
    void aChainThatStandsApartRaisesRhat() {
        assertThat(ChainDiagnostics.of(autoregressive(0, 1.5)).rhat()).isGreaterThan(1.1);
    }
}
