package episweep.input.text;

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

    /** As a person would type it, and still exact: 2, 0.0002, 1e-9. */
    public static String typed(double value) {
        if (!Double.isFinite(value)) {
            return exact(value);
        }
        BigDecimal digits = new BigDecimal(exact(value)).stripTrailingZeros();
        if (value == 0 || (Math.abs(value) >= 1e-5 && Math.abs(value) < 1e12)) {
            return digits.toPlainString();
        }
        return exact(value).replace(".0E", "E").replace('E', 'e');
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
