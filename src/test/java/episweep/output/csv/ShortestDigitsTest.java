package episweep.output.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import episweep.input.text.Numbers;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ShortestDigitsTest {
    private static final int DRAWS = Integer.getInteger("draws", 100_000);

    private static String written(double value) {
        byte[] out = new byte[ShortestDigits.LONGEST + 3];
        return new String(out, 3, ShortestDigits.write(value, out, 3) - 3, StandardCharsets.US_ASCII);
    }

    private static void agreesWithJacksonAround(double value) {
        for (double near : new double[] {Math.nextDown(value), value, Math.nextUp(value)}) {
            if (Double.isFinite(near)) {
                assertEquals(Numbers.exact(near), written(near));
            }
        }
    }

    @Test
    void writesTheDocumentedForms() {
        assertThat(written(0.15)).isEqualTo("0.15");
        assertThat(written(2)).isEqualTo("2.0");
        assertThat(written(-1e-9)).isEqualTo("-1.0E-9");
        assertThat(written(1_000_000)).isEqualTo("1000000.0");
        assertThat(written(0.001)).isEqualTo("0.001");
        assertThat(written(2e23)).isEqualTo("2.0E23");
        assertThat(written(0)).isEqualTo("0.0");
    }

    @Test
    void agreesWithJacksonAtEveryPowerOfTwoAndOfTen() {
        for (int power = -1074; power <= 1023; power++) {
            agreesWithJacksonAround(Math.scalb(1.0, power));
            agreesWithJacksonAround(Math.scalb(1.5, power));
        }
        for (int power = -323; power <= 308; power++) {
            for (int digit = 1; digit <= 9; digit++) {
                agreesWithJacksonAround(Double.parseDouble(digit + "e" + power));
            }
        }
        agreesWithJacksonAround(Double.MAX_VALUE);
    }

    @Test
    void agreesWithJacksonOnRandomBitsShortDecimalsAndTies() {
        SplittableRandom random = new SplittableRandom(1);
        for (int draw = 0; draw < DRAWS; draw++) {
            agreesWithJacksonAround(Double.longBitsToDouble(random.nextLong()));
            agreesWithJacksonAround(random.nextInt(100_000) / StrictMath.pow(10, random.nextInt(-20, 12)));
            agreesWithJacksonAround(
                    Math.scalb((double) (random.nextLong() >> random.nextInt(60)), -random.nextInt(70)));
        }
    }
}
