package episweep.input.design;

import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** One line of a grid: the values of one name, from a list or a range. */
public final class GridAxis implements Design.Axis {
    /** A range up to this size is worked out once; a longer one as it is used. */
    private static final int MOST_CACHED = 1 << 16;

    /** A number counts as round if it has no more digits than this. */
    private static final MathContext ROUND = new MathContext(12);

    /** A relative difference this small comes from rounding the ends, the step or a power, and not from the user. */
    private static final double RELATIVE_ROUNDING = 1e-14;

    /** How the values were given. */
    private enum Spacing {
        LIST,
        LINEAR,
        LOG
    }

    private final String name;
    private final Spacing spacing;
    private final long size;
    private final LongToDoubleFunction values;
    private final double lowest;
    private final double highest;

    private GridAxis(String name, Spacing spacing, long size, LongToDoubleFunction values) {
        this.name = name;
        this.spacing = spacing;
        this.size = size;
        if (size <= MOST_CACHED || spacing == Spacing.LIST) {
            double[] kept = LongStream.range(0, size).mapToDouble(values).toArray();
            this.values = index -> kept[(int) index];
            lowest = Arrays.stream(kept).min().orElseThrow();
            highest = Arrays.stream(kept).max().orElseThrow();
        } else {
            this.values = values;
            lowest = Math.min(values.applyAsDouble(0), values.applyAsDouble(size - 1));
            highest = Math.max(values.applyAsDouble(0), values.applyAsDouble(size - 1));
        }
    }

    public static GridAxis list(String name, double... values) {
        return new GridAxis(name, Spacing.LIST, values.length, index -> values[(int) index]);
    }

    /** Even steps, worked out in decimals and rounded once: 0.15, where adding doubles gives 0.15000000000000002. */
    public static GridAxis linear(String name, double from, double to, long points) {
        BigDecimal gaps = BigDecimal.valueOf(Math.max(1, points - 1));
        int scale = Math.max(0, Math.max(decimal(from).scale(), decimal(to).scale()));
        BigDecimal first = decimal(from).movePointRight(scale).multiply(gaps);
        BigDecimal rise = decimal(to).subtract(decimal(from)).movePointRight(scale);
        BigDecimal divisor = gaps.movePointRight(scale);
        if (first.abs().add(rise.abs().multiply(gaps)).max(divisor).doubleValue() < 0x1p53) {
            // Whole numbers of this size are exact, so the one division is the one rounding.
            double a = first.doubleValue();
            double b = rise.doubleValue();
            double c = divisor.doubleValue();
            return new GridAxis(name, Spacing.LINEAR, points, index -> (a + b * (double) index) / c + 0.0);
        }
        return new GridAxis(
                name,
                Spacing.LINEAR,
                points,
                index -> nearest(
                        first.add(rise.multiply(BigDecimal.valueOf(index))).divide(divisor, MathContext.DECIMAL128)));
    }

    /** From {@code from} in steps that do not pass {@code to}. A step such as 1/3 reaches it despite its rounding. */
    public static GridAxis stepped(String name, double from, double to, double step) {
        BigDecimal steps = decimal(to).subtract(decimal(from)).divide(decimal(step), MathContext.DECIMAL128);
        BigDecimal whole = steps.setScale(0, RoundingMode.HALF_EVEN);
        if (steps.subtract(whole).abs().doubleValue() <= RELATIVE_ROUNDING * whole.doubleValue()) {
            return linear(name, from, to, whole.longValueExact() + 1);
        }
        whole = steps.setScale(0, RoundingMode.FLOOR);
        return linear(
                name, from, nearest(decimal(from).add(decimal(step).multiply(whole))), whole.longValueExact() + 1);
    }

    /** Even ratios between two positive ends. A value within rounding of a round number, such as 0.1, is that number. */
    public static GridAxis logarithmic(String name, double from, double to, long points) {
        return new GridAxis(name, Spacing.LOG, points, index -> {
            if (index == 0 || index == points - 1) {
                return index == 0 ? from : to;
            }
            double gaps = (double) (points - 1);
            double value =
                    StrictMath.pow(from, (gaps - (double) index) / gaps) * StrictMath.pow(to, (double) index / gaps);
            double round = points > MOST_CACHED ? value : nearest(new BigDecimal(value).round(ROUND));
            double chosen = Math.abs(round - value) <= RELATIVE_ROUNDING * value ? round : value;
            return Math.max(Math.min(from, to), Math.min(Math.max(from, to), chosen));
        });
    }

    private static BigDecimal decimal(double value) {
        return new BigDecimal(Numbers.exact(value));
    }

    /** BigDecimal.doubleValue is not correctly rounded on every JDK. */
    private static double nearest(BigDecimal value) {
        return Double.parseDouble(value.toString());
    }

    public String name() {
        return name;
    }

    /** Whether it was given by from and to. */
    public boolean isRange() {
        return spacing != Spacing.LIST;
    }

    public boolean isLog() {
        return spacing == Spacing.LOG;
    }

    public double value(long index) {
        return values.applyAsDouble(index);
    }

    public double lowest() {
        return lowest;
    }

    public double highest() {
        return highest;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public List<String> names() {
        return List.of(name);
    }

    @Override
    public void values(long index, double[] into, int offset) {
        into[offset] = value(index);
    }
}
