package episweep.output.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.junit.jupiter.api.Test;

class RanksTest {
    private static int[] expected(double[] values) {
        return Arrays.stream(new NaturalRanking().rank(values))
                .mapToInt(rank -> (int) (2 * rank) - values.length - 1)
                .toArray();
    }

    @Test
    void ranksAgreeWithCommonsMathWhicheverDigitsDiffer() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            double[] values = new double[2 + trial];
            Arrays.setAll(
                    values, i -> (random.nextInt(5) - 2) * (1 + Math.scalb(random.nextInt(4), -random.nextInt(54))));
            int[] ranks = Ranks.of(values, 0);
            assertThat(ranks).isEqualTo(expected(values));
            int[] some = IntStream.range(0, values.length)
                    .filter(i -> i == 0 || random.nextBoolean())
                    .toArray();
            assertThat(Ranks.among(ranks, some))
                    .isEqualTo(expected(
                            Arrays.stream(some).mapToDouble(i -> values[i]).toArray()));
        }
    }
}
