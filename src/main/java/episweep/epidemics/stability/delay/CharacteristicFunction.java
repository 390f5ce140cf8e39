package episweep.epidemics.stability.delay;

import org.apache.commons.math3.complex.Complex;

/** The characteristic function f(λ) = det(λI − Σ Aₖ·exp(−λτₖ)), where τ₀ = 0. One thread uses it. */
final class CharacteristicFunction {
    final int order;
    final double longestLag;

    private final double[] lags;
    private final double[][] matrices;

    // The matrix at λ and its derivative by λ, which elimination turns into their triangular factors.
    private final double[] re;
    private final double[] im;
    private final double[] slopeRe;
    private final double[] slopeIm;

    /**
     * What is known of f at a point.
     *
     * @param direction a positive multiple of f
     * @param logSlope f′/f, which is infinite at a root
     */
    record Value(Complex direction, Complex logSlope) {}

    CharacteristicFunction(int order, double[] lags, double[][] matrices) {
        this.order = order;
        this.lags = lags;
        this.matrices = matrices;
        double longest = 0;
        for (double lag : lags) {
            longest = Math.max(longest, lag);
        }
        longestLag = longest;
        re = new double[order * order];
        im = new double[re.length];
        slopeRe = new double[re.length];
        slopeIm = new double[re.length];
    }

    /** Σ Aₖ over the first {@code count} matrices, or the sum of their magnitudes. */
    double[] sum(int count, boolean magnitudes) {
        double[] sum = new double[re.length];
        for (int k = 0; k < Math.min(count, lags.length); k++) {
            for (int at = 0; at < sum.length; at++) {
                sum[at] += magnitudes ? Math.abs(matrices[k][at]) : matrices[k][at];
            }
        }
        return sum;
    }

    Value at(double x, double y) {
        fill(x, y);
        double directionRe = 1;
        double directionIm = 0;
        double sumRe = 0;
        double sumIm = 0;
        for (int k = 0; k < order; k++) {
            double sign = pivot(k) ? -1 : 1;
            int at = k * order + k;
            double size = Math.abs(re[at]) + Math.abs(im[at]);
            if (size == 0) {
                return new Value(Complex.ZERO, Complex.INF);
            }
            double a = re[at] / size;
            double b = im[at] / size;
            double turned = sign * (directionRe * a - directionIm * b);
            directionIm = sign * (directionRe * b + directionIm * a);
            directionRe = turned;
            double divisor = size * (a * a + b * b);
            sumRe += (slopeRe[at] * a + slopeIm[at] * b) / divisor;
            sumIm += (slopeIm[at] * a - slopeRe[at] * b) / divisor;
            eliminate(k);
        }
        return new Value(new Complex(directionRe, directionIm), new Complex(sumRe, sumIm));
    }

    /**
     * Whether it is certain that no root has a real part from {@code x} up and an imaginary part from {@code y} up. It
     * is if the diagonal of λI − A₀ dominates all the rest there, in some units: if they make an M-matrix.
     */
    boolean hasNoRootBeyond(double x, double y) {
        for (int at = 0; at < re.length; at++) {
            re[at] = -Math.abs(matrices[0][at]);
        }
        for (int i = 0; i < order; i++) {
            double gap = Math.max(0, x - matrices[0][i * order + i]);
            re[i * order + i] = Math.sqrt(gap * gap + y * y);
        }
        for (int k = 1; k < lags.length; k++) {
            double weight = StrictMath.exp(-x * lags[k]);
            for (int at = 0; at < re.length; at++) {
                re[at] -= weight * Math.abs(matrices[k][at]);
            }
        }
        for (int k = 0; k < order; k++) {
            if (!(re[k * order + k] > 0)) {
                return false;
            }
            for (int i = k + 1; i < order; i++) {
                double factor = re[i * order + k] / re[k * order + k];
                for (int j = k + 1; j < order && factor != 0; j++) {
                    re[i * order + j] -= factor * re[k * order + j];
                }
            }
        }
        return true;
    }

    /**
     * How far f turns from x + iy straight up to infinity, where {@link #hasNoRootBeyond} holds. Each pivot then stays
     * within a right angle of its λ − aᵢᵢ all the way, so no whole turn can hide.
     */
    double argumentChangeAbove(double x, double y) {
        fill(x, y);
        double turn = 0;
        for (int k = 0; k < order; k++) {
            int at = k * order + k;
            double gap = x - matrices[0][at];
            turn += StrictMath.atan2(gap, y) - StrictMath.atan2(im[at] * gap - re[at] * y, re[at] * gap + im[at] * y);
            eliminate(k);
        }
        return turn;
    }

    private void fill(double x, double y) {
        for (int at = 0; at < re.length; at++) {
            re[at] = -matrices[0][at];
            im[at] = 0;
            slopeRe[at] = 0;
            slopeIm[at] = 0;
        }
        for (int at = 0; at < re.length; at += order + 1) {
            re[at] += x;
            im[at] = y;
            slopeRe[at] = 1;
        }
        for (int k = 1; k < lags.length; k++) {
            double decay = StrictMath.exp(-x * lags[k]);
            double a = decay * StrictMath.cos(y * lags[k]);
            double b = -decay * StrictMath.sin(y * lags[k]);
            for (int at = 0; at < re.length; at++) {
                double entry = matrices[k][at];
                re[at] -= entry * a;
                im[at] -= entry * b;
                slopeRe[at] += lags[k] * entry * a;
                slopeIm[at] += lags[k] * entry * b;
            }
        }
    }

    /** Brings up the largest entry of a column, and says whether that took an exchange. */
    private boolean pivot(int k) {
        int best = k;
        double largest = 0;
        for (int i = k; i < order; i++) {
            double size = Math.abs(re[i * order + k]) + Math.abs(im[i * order + k]);
            if (size > largest) {
                largest = size;
                best = i;
            }
        }
        if (best != k) {
            exchange(re, k, best);
            exchange(im, k, best);
            exchange(slopeRe, k, best);
            exchange(slopeIm, k, best);
        }
        return best != k;
    }

    private void exchange(double[] matrix, int k, int i) {
        for (int j = k; j < order; j++) {
            double kept = matrix[k * order + j];
            matrix[k * order + j] = matrix[i * order + j];
            matrix[i * order + j] = kept;
        }
    }

    private void eliminate(int k) {
        int top = k * order + k;
        double size = Math.abs(re[top]) + Math.abs(im[top]);
        double divisor = re[top] / size * re[top] + im[top] / size * im[top];
        double inverseRe = re[top] / size / divisor;
        double inverseIm = -im[top] / size / divisor;
        for (int row = top + order; row < re.length; row += order) {
            double a = re[row] * inverseRe - im[row] * inverseIm;
            double b = re[row] * inverseIm + im[row] * inverseRe;
            double restRe = slopeRe[row] - (a * slopeRe[top] - b * slopeIm[top]);
            double restIm = slopeIm[row] - (a * slopeIm[top] + b * slopeRe[top]);
            if (a == 0 && b == 0 && restRe == 0 && restIm == 0) {
                continue;
            }
            double c = restRe * inverseRe - restIm * inverseIm;
            double d = restRe * inverseIm + restIm * inverseRe;
            for (int j = 1; j < order - k; j++) {
                int from = top + j;
                re[row + j] -= a * re[from] - b * im[from];
                im[row + j] -= a * im[from] + b * re[from];
                slopeRe[row + j] -= a * slopeRe[from] - b * slopeIm[from] + c * re[from] - d * im[from];
                slopeIm[row + j] -= a * slopeIm[from] + b * slopeRe[from] + c * im[from] + d * re[from];
            }
        }
    }
}
