package episweep.numerics.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.epidemics.control.mesh.StepDerivatives;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BoxQuadraticTest {
    @Test
    void randomProblemsEndDownhillAtAPointThatMeetsTheKuhnTuckerConditions() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            int size = random.nextInt(1, 6);
            BoxQuadratic box = new BoxQuadratic(size);
            double shift = trial % 2 == 0 ? 0.01 : -0.5;
            for (int term = 0; term < size; term++) {
                double[] v = random.doubles(size, -1, 1).toArray();
                for (int i = 0; i < size; i++) {
                    StepDerivatives.add(box.matrix[i], v[i], v);
                }
                box.matrix[term][term] += shift;
                box.gradient[term] = random.nextDouble(-1, 1);
                box.low[term] = Math.min(0, random.nextDouble(-1, 0.3));
                box.high[term] = Math.max(0, random.nextDouble(-0.3, 1));
            }
            box.solve();

            double value = 0;
            for (int i = 0; i < size; i++) {
                double slope = box.gradient[i];
                for (int j = 0; j < size; j++) {
                    slope += box.matrix[i][j] * box.minimum[j];
                }
                value += box.minimum[i] * (slope + box.gradient[i]) / 2;
                double projected = Math.max(box.low[i], Math.min(box.high[i], box.minimum[i] - slope));
                assertThat(box.minimum[i]).isCloseTo(projected, within(shift > 0 ? 1e-10 : 0.05));
            }
            assertThat(value).isLessThanOrEqualTo(0);
        }
    }
}
