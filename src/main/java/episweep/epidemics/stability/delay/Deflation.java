package episweep.epidemics.stability.delay;

import episweep.epidemics.stability.delay.CharacteristicFunction.Value;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * A characteristic function with its known roots divided out, so that Newton's method finds only new ones. The iteration is
 * not {@code numerics.roots.Newton}: it has only f′/f, since a determinant overflows, and it must find multiple roots.
 */
final class Deflation {
    private static final int ITERATIONS = 80;

    /** A guess is moved by this share of its size, off the real axis that the iteration could not leave, and off known roots. */
    private static final double NUDGE = 1e-3;

    /** A step of this share of |λ| is rounding. */
    private static final double CONVERGED = 1e-14;

    /** Below this share of the rates, steps that have stopped shrinking are rounding too, as at a multiple root. */
    private static final double STAGNANT = 1e-9;

    /** A point is a candidate root if a step from it was below this share of the rates, and of the roots' spacing 1/τ. */
    private static final double CANDIDATE = 1e-5;

    /** A multiplicity is measured this many times the root's uncertainty away from it, and must be whole within the next. */
    private static final double PROBE_DISTANCE = 200;

    private static final double WHOLE_WITHIN = 0.05;

    final CharacteristicFunction function;

    /** The size of the rates, whatever the units of the compartments. */
    final double scale;

    /** Rightmost first, and a multiple root as often as it counts. */
    final List<CharacteristicRoot> known = new ArrayList<>();

    Deflation(CharacteristicFunction function, double scale) {
        this.function = function;
        this.scale = scale;
    }

    Value at(double x, double y) {
        Value whole = function.at(x, y);
        double directionRe = whole.direction().getReal();
        double directionIm = whole.direction().getImaginary();
        double slopeRe = whole.logSlope().getReal();
        double slopeIm = whole.logSlope().getImaginary();
        for (CharacteristicRoot root : known) {
            for (int side = 0; side < root.count(); side++) {
                double a = x - root.real();
                double b = side == 0 ? y - root.imaginary() : y + root.imaginary();
                double squared = a * a + b * b;
                slopeRe -= a / squared;
                slopeIm += b / squared;
                double size = Math.sqrt(squared);
                double turned = (directionRe * a + directionIm * b) / size;
                directionIm = (directionIm * a - directionRe * b) / size;
                directionRe = turned;
            }
        }
        return new Value(new Complex(directionRe, directionIm), new Complex(slopeRe, slopeIm));
    }

    /** How many of the known roots lie to the right of a line. */
    int countRightOf(double line) {
        int count = 0;
        for (CharacteristicRoot root : known) {
            count += root.real() > line ? root.count() : 0;
        }
        return count;
    }

    /** Follows Newton's method from a guess, and keeps the root if it comes to one. */
    void seek(Complex guess) {
        double nudge = NUDGE * Math.min(size(guess) + NUDGE * NUDGE * scale, 1 / function.longestLag);
        Complex z = guess.add(new Complex(0.6 * nudge, nudge));
        Complex best = z;
        Complex moved = Complex.ZERO;
        Complex before = Complex.ZERO;
        double least = Double.POSITIVE_INFINITY;
        double lastLeap = Double.POSITIVE_INFINITY;
        int idle = 0;
        for (int round = 0; round < ITERATIONS; round++) {
            Complex step = at(z.getReal(), z.getImaginary()).logSlope().reciprocal();
            double length = size(step);
            if (!Double.isFinite(length)) {
                break;
            }
            idle = length < least ? 0 : idle + 1;
            if (idle == 0) {
                least = length;
                best = z.subtract(step);
            }
            if (length <= CONVERGED * (size(z) + NUDGE * scale) || (idle >= 3 && least < STAGNANT * scale)) {
                break;
            }
            // Near a root of multiplicity m, as identical patches have, the step is only 1/m of the way.
            int multiplicity = whole(moved.divide(step.subtract(before)));
            boolean leaps = multiplicity > 1 && length < lastLeap / 2;
            lastLeap = leaps ? length : lastLeap;
            moved = step.multiply(leaps ? -multiplicity : -1);
            before = step;
            z = z.add(moved);
        }
        if (least < CANDIDATE * Math.min(scale + size(best), 1 / function.longestLag)) {
            keep(best, least);
        }
    }

    /** Beside a root of multiplicity m, f′/f is m over the distance. Where it is not, the root is less certain than was thought. */
    private void keep(Complex root, double lastStep) {
        double doubt = Math.max(4 * lastStep, 0x1p-50 * (scale + size(root)));
        for (int attempt = 0; attempt < 4; attempt++, doubt *= 30) {
            double distance = PROBE_DISTANCE * doubt;
            double imaginary = Math.abs(root.getImaginary()) < 10 * doubt ? 0 : Math.abs(root.getImaginary());
            int multiplicity =
                    whole(at(root.getReal() + distance, imaginary).logSlope().multiply(distance));
            if (multiplicity > 0) {
                for (int k = 0; k < multiplicity; k++) {
                    known.add(new CharacteristicRoot(root.getReal(), imaginary, doubt));
                }
                known.sort(CharacteristicRoot.RIGHTMOST_FIRST);
                return;
            }
        }
    }

    /** The whole number that this is near, or 0. */
    private int whole(Complex number) {
        double nearest = Math.rint(number.getReal());
        return size(number.subtract(nearest)) < WHOLE_WITHIN && nearest <= 2 * function.order ? (int) nearest : 0;
    }

    static double size(Complex number) {
        return Math.abs(number.getReal()) + Math.abs(number.getImaginary());
    }
}
