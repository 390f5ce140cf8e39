package episweep.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as text, the same in every locale and on every JDK. */
public final class Numbers {
    private Numbers() {}

    /** The shortest digits that read back exactly. {@code Double.toString} is not that before JDK 19. */
    public static String exact(double value) {
        return NumberOutput.toString(value, true);
    }

    /** Six significant digits, for a sentence. */
    public static String brief(double value) {
        if (!Double.isFinite(value)) {
            return exact(value);
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e12);
        return plain ? rounded.toPlainString() : rounded.toString();
    }
}
