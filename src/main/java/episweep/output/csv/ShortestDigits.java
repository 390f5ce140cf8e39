package episweep.output.csv;

import episweep.input.text.Numbers;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Writes the bytes of {@link Numbers#exact} straight into a buffer, in little over half the time that going through
 * its String takes. The method is Giulietti's Schubfach: scale the interval that rounds to the double by a power of ten, so
 * that it holds at least one integer and at most one multiple of ten.
 */
final class ShortestDigits {
    /** The room that {@link #write} needs. */
    static final int LONGEST = 32;

    private static final int DIGITS = 17;
    private static final long SMALLEST_OF_17_DIGITS = 10_000_000_000_000_000L;
    private static final long HIDDEN_BIT = 1L << 52;
    private static final int LOWEST_DECADE = -324;

    /** log₁₀ 2 and log₁₀ ¾ in units of 2⁻⁴¹, which give the exact floor for every exponent of a double. */
    private static final long LOG10_OF_2 = 661_971_961_083L;

    private static final long LOG10_OF_3_QUARTERS = -274_743_187_321L;

    private static final long EIGHT_ZEROS = 0x3030_3030_3030_3030L;
    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Filled as they are needed. Threads may race to do so: a record's fields are final, so none is seen half made. */
    private static final @Nullable Scale[] SCALES = new Scale[2 * -LOWEST_DECADE];

    private ShortestDigits() {}

    /** A power of ten as {@code high.low × 2^exponent}, with 128 bits of which the first is 1, rounded up. */
    private record Scale(long high, long low, int exponent) {
        static Scale ofTenToThe(int power) {
            BigInteger ten = BigInteger.TEN.pow(Math.abs(power));
            int exponent = power >= 0 ? ten.bitLength() : 1 - ten.bitLength();
            BigInteger above = (power >= 0 ? ten : BigInteger.ONE).shiftLeft(Math.max(0, 128 - exponent));
            BigInteger below = (power >= 0 ? BigInteger.ONE : ten).shiftLeft(Math.max(0, exponent - 128));
            BigInteger bits = above.add(below).subtract(BigInteger.ONE).divide(below);
            return new Scale(bits.shiftRight(64).longValue(), bits.longValue(), exponent);
        }

        /** The product's whole part, made odd if it has a fraction, so that comparing it with an even number is exact. */
        long times(long factor) {
            long carried = Math.multiplyHigh(low, factor) + (low < 0 ? factor : 0);
            long fraction = high * factor + carried;
            long whole = Math.multiplyHigh(high, factor) + factor;
            whole += Long.compareUnsigned(fraction, carried) < 0 ? 1 : 0;
            return whole | (fraction >>> 1 == 0 ? 0 : 1);
        }
    }

    /** Writes a finite number at {@code at}, and returns where it ends. */
    static int write(double value, byte[] out, int at) {
        if (Math.abs(value) < Double.MIN_NORMAL) {
            byte[] tiny = Numbers.exact(value).getBytes(StandardCharsets.US_ASCII);
            System.arraycopy(tiny, 0, out, at, tiny.length);
            return at + tiny.length;
        }
        long significand = (Double.doubleToRawLongBits(value) & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
        int exponent = Math.getExponent(value) - 52;
        boolean closerBelow = significand == HIDDEN_BIT && Math.abs(value) > Double.MIN_NORMAL;
        int decade = (int) ((exponent * LOG10_OF_2 + (closerBelow ? LOG10_OF_3_QUARTERS : 0)) >> 41);
        long digits = shortest(significand, exponent, closerBelow, scale(decade));
        out[at] = '-';
        int start = value < 0 ? at + 1 : at;
        // The sign of a difference stands in for each comparison whose outcome no branch predictor can guess.
        long isShort = (digits - SMALLEST_OF_17_DIGITS) >>> 63;
        return layOut(digits + 9 * isShort * digits, decade + DIGITS - 1 - (int) isShort, out, start);
    }

    private static Scale scale(int decade) {
        Scale scale = SCALES[decade - LOWEST_DECADE];
        if (scale == null) {
            scale = Scale.ofTenToThe(-decade);
            SCALES[decade - LOWEST_DECADE] = scale;
        }
        return scale;
    }

    /** The integer of 16 or 17 digits with the most zeros at its end that reads back, and of those the nearest. */
    private static long shortest(long significand, int exponent, boolean closerBelow, Scale scale) {
        // Everything is in quarters, which makes the interval's ends whole. They belong to it if the double is even.
        int shift = exponent + scale.exponent();
        long open = significand & 1;
        long middle = scale.times((4 * significand) << shift);
        long lowest = scale.times((4 * significand - (closerBelow ? 1 : 2)) << shift) + open;
        long highest = scale.times((4 * significand + 2) << shift) - open;
        long tens = highest / 40 * 10;
        long below = middle >> 2;
        long nearerAbove = (2 - (middle & 3) - (below & 1)) >>> 63;
        long roundsUp = ((4 * below - lowest) >>> 63) | (nearerAbove & ((4 * below + 3 - highest) >>> 63));
        long tensMissed = (4 * tens - lowest) >> 63;
        return tens + (tensMissed & (below + roundsUp - tens));
    }

    /** Lays out {@code d.ddd… × 10^power} as Java does: plainly from 0.001 up to 10^7, and otherwise with an E. */
    private static int layOut(long digits, int power, byte[] out, int at) {
        boolean leadingZeros = power < 0 && power >= -3;
        out[at] = '0';
        out[at + 2] = '0';
        out[at + 3] = '0';
        int end = significant(digits, out, leadingZeros ? at + 1 - power : at + 1);
        if (leadingZeros) {
            out[at + 1] = '.';
            return end;
        }
        boolean plain = power >= 0 && power < 7;
        int point = plain ? at + power + 1 : at + 1;
        for (int i = at; i < point; i++) {
            out[i] = out[i + 1];
        }
        out[point] = '.';
        end = Math.max(end, point + 2);
        return plain ? end : exponent(power, out, end);
    }

    /** Writes seventeen digits, and returns where they end without the zeros at their end. */
    private static int significant(long digits, byte[] out, int at) {
        int upper = (int) (digits / 100_000_000);
        long middle = eight(upper % 100_000_000);
        long last = eight((int) (digits - upper * 100_000_000L));
        out[at] = (byte) ('0' + upper / 100_000_000);
        EIGHT_BYTES.set(out, at + 1, middle + EIGHT_ZEROS);
        EIGHT_BYTES.set(out, at + 9, last + EIGHT_ZEROS);
        int zeroBits = last == 0 ? Long.SIZE + Long.numberOfLeadingZeros(middle) : Long.numberOfLeadingZeros(last);
        return at + DIGITS - zeroBits / Byte.SIZE;
    }

    /** A digit in each byte. It splits into fours, twos and ones side by side in one long, dividing each part by multiplying. */
    private static long eight(int digits) {
        long fours = digits / 10_000 | (long) (digits % 10_000) << 32;
        long hundreds = ((fours * 10_486) >>> 20) & 0x0000_007F_0000_007FL;
        long twos = hundreds | (fours - 100 * hundreds) << 16;
        long tens = ((twos * 103) >>> 10) & 0x000F_000F_000F_000FL;
        return tens | (twos - 10 * tens) << 8;
    }

    private static int exponent(int power, byte[] out, int at) {
        int end = at;
        int size = Math.abs(power);
        out[end++] = 'E';
        if (power < 0) {
            out[end++] = '-';
        }
        if (size >= 100) {
            out[end++] = (byte) ('0' + size / 100);
        }
        if (size >= 10) {
            out[end++] = (byte) ('0' + size / 10 % 10);
        }
        out[end++] = (byte) ('0' + size % 10);
        return end;
    }
}
