package episweep.epidemics.stability.delay;

import episweep.epidemics.stability.delay.CharacteristicFunction.Value;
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
    /** A step is accepted if it changes f′/f by less than this over its length. A root beside it changes that by about 4. */
    private static final double MOST_SLOPE_CHANGE = 1.2;

    /** The argument must also change as f′/f foretells, to this many radians, which is too few to hide a whole turn. */
    private static final double MOST_DEVIATION = 0.3;

    /** A step of this share of |λ| is rounding, so the line runs through a root. */
    private static final double SHORTEST_STEP = 1e-14;

    /** The count is a whole number but for rounding. One further off than this is not trusted. */
    private static final double WHOLE_WITHIN = 0.01;

    private record Visited(Complex point, double steepness) {}

    /** Empty if the line runs through a root, or too near to tell its side. */
    static Optional<ArgumentPrinciple> along(double line, Deflation deflation) {
        CharacteristicFunction function = deflation.function;
        // Three points to a period of exp(−λτ), so that the walk cannot fall in step with it.
        double longest = 2 / function.longestLag;
        double step = Math.min(longest, deflation.scale + Math.abs(line)) / 2;
        double height = 0;
        double turn = 0;
        Value here = deflation.at(line, 0);
        List<Visited> visited = new ArrayList<>();
        do {
            visited.add(new Visited(new Complex(line, height), Deflation.size(here.logSlope())));
            Value next = deflation.at(line, height + step);
            double change = argumentChange(here, next, step);
            while (Double.isNaN(change)) {
                step /= 3;
                if (step < SHORTEST_STEP * (height + Math.abs(line)) + Double.MIN_NORMAL) {
                    return Optional.empty();
                }
                next = deflation.at(line, height + step);
                change = argumentChange(here, next, step);
            }
            turn += change;
            height += step;
            step = Math.min(longest, 1.7 * step);
            here = next;
        } while (!function.hasNoRootBeyond(line, height));
        turn += function.argumentChangeAbove(line, height);
        int degree = function.order;
        for (CharacteristicRoot root : deflation.known) {
            degree -= root.count();
            turn -= StrictMath.atan2(line - root.real(), height - root.imaginary());
            turn -= root.count() == 2 ? StrictMath.atan2(line - root.real(), height + root.imaginary()) : 0;
        }
        double roots = degree / 2.0 - turn / Math.PI;
        int missing = (int) Math.rint(roots);
        if (!(Math.abs(roots - missing) < WHOLE_WITHIN) || missing < 0) {
            return Optional.empty();
        }
        visited.sort(Comparator.comparingDouble(point -> -point.steepness));
        return Optional.of(new ArgumentPrinciple(
                missing,
                missing == 0 ? List.of() : visited.stream().map(Visited::point).toList()));
    }

    /** The change of the argument of f over a step; NaN if the step is too long to tell. */
    private static double argumentChange(Value from, Value to, double step) {
        double expected = step * (from.logSlope().getReal() + to.logSlope().getReal()) / 2;
        Complex ratio = to.direction().multiply(from.direction().conjugate());
        double deviation = StrictMath.atan2(ratio.getImaginary(), ratio.getReal()) - expected;
        deviation -= 2 * Math.PI * Math.rint(deviation / (2 * Math.PI));
        boolean smooth = step * Deflation.size(to.logSlope().subtract(from.logSlope())) < MOST_SLOPE_CHANGE;
        return smooth && Math.abs(deviation) < MOST_DEVIATION ? expected + deviation : Double.NaN;
    }
}
