package episweep.epidemics.stability.delay;

import episweep.epidemics.stability.delay.Characteristic.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;

/**
 * How many roots to the right of a vertical line are still unknown, by the argument principle: along the upper half of
 * the line a retarded function of degree n turns by π·(n/2 − roots) (Stépán, Retarded Dynamical Systems, 1989).
 *
 * @param guesses points of the line, those with the shortest Newton step first
 */
record ArgumentPrinciple(int missing, List<Complex> guesses) {
    private record Stop(Complex point, double steepness) {}

    /** Empty if the line runs through a root, or too near to tell its side. */
    static Optional<ArgumentPrinciple> along(double line, Deflation deflation) {
        Characteristic function = deflation.function;
        // Three points to a period of exp(−λτ), so that the walk cannot fall in step with it.
        double longest = 2 / function.longestLag;
        double stride = Math.min(longest, deflation.scale + Math.abs(line)) / 2;
        double height = 0;
        double turn = 0;
        Value here = deflation.at(line, 0);
        List<Stop> stops = new ArrayList<>();
        do {
            stops.add(new Stop(new Complex(line, height), Deflation.size(here.logSlope())));
            Value next = deflation.at(line, height + stride);
            double change = turnBetween(here, next, stride);
            while (Double.isNaN(change)) {
                stride /= 3;
                if (stride < 1e-14 * (height + Math.abs(line)) + Double.MIN_NORMAL) {
                    return Optional.empty();
                }
                next = deflation.at(line, height + stride);
                change = turnBetween(here, next, stride);
            }
            turn += change;
            height += stride;
            stride = Math.min(longest, 1.7 * stride);
            here = next;
        } while (!function.isClearBeyond(line, height));
        turn += function.turnAbove(line, height);
        int degree = function.order;
        for (Zero zero : deflation.known) {
            degree -= zero.count();
            turn -= StrictMath.atan2(line - zero.real(), height - zero.imaginary());
            turn -= zero.count() == 2 ? StrictMath.atan2(line - zero.real(), height + zero.imaginary()) : 0;
        }
        double roots = degree / 2.0 - turn / Math.PI;
        int missing = (int) Math.rint(roots);
        if (!(Math.abs(roots - missing) < 0.01) || missing < 0) {
            return Optional.empty();
        }
        stops.sort(Comparator.comparingDouble(stop -> -stop.steepness));
        return Optional.of(new ArgumentPrinciple(
                missing,
                missing == 0 ? List.of() : stops.stream().map(Stop::point).toList()));
    }

    /** NaN if the stride is too long. A root beside it changes f′/f by about 4 over its length from end to end. */
    private static double turnBetween(Value from, Value to, double stride) {
        double expected = stride * (from.logSlope().getReal() + to.logSlope().getReal()) / 2;
        Complex ratio = to.direction().multiply(from.direction().conjugate());
        double surprise = StrictMath.atan2(ratio.getImaginary(), ratio.getReal()) - expected;
        surprise -= 2 * Math.PI * Math.rint(surprise / (2 * Math.PI));
        boolean smooth = stride * Deflation.size(to.logSlope().subtract(from.logSlope())) < 1.2;
        return smooth && Math.abs(surprise) < 0.3 ? expected + surprise : Double.NaN;
    }
}
