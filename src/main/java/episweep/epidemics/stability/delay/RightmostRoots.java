package episweep.epidemics.stability.delay;

import episweep.numerics.linear.Eigenvalues;
import episweep.numerics.roots.ScalarSearch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Finds every root to the right of a line: Newton's method finds roots, and the {@link ArgumentPrinciple} says when none
 * is missing.
 *
 * <p>Chebyshev collocation was rejected. It needs a node for each radian of ωτ and costs their cube, which is seconds
 * for a year's immunity beside a day's latency, and nothing tells when it has too few.
 */
final class RightmostRoots {
    /** The longest walks up a line, as ωτ, in the order in which they are allowed. */
    private static final double[] HEIGHTS = {48, 400, 3200, 25_600, 204_800};

    private static final int MOST_ROOTS = 2000;
    private static final int ROUNDS = 12;

    /** A line keeps this share of the roots' spacing 1/τ away from a root, and is placed to within the same. */
    private static final double MARGIN = 1e-3;

    /** No line lies further left than this over τ, where exp(−λτ) would overflow. */
    private static final double LARGEST_EXPONENT = 600;

    private final CharacteristicFunction function;
    private final Deflation deflation;

    /** The eigenvalues without the lags, rightmost first, and then those without the delayed terms. */
    private final List<Complex> guesses = new ArrayList<>();

    private double line = Double.POSITIVE_INFINITY;

    RightmostRoots(CharacteristicFunction function, Eigenvalues eigenvalues) {
        this.function = function;
        int[] all = IntStream.range(0, function.order).toArray();
        boolean finite = eigenvalues.compute(function.sum(Integer.MAX_VALUE, true), all.length, all);
        deflation = new Deflation(function, finite ? eigenvalues.spectralRadius() : Double.NaN);
        for (int matrices : new int[] {Integer.MAX_VALUE, 1}) {
            int first = guesses.size();
            if (eigenvalues.compute(function.sum(matrices, false), all.length, all)) {
                for (int k = 0; k < eigenvalues.count(); k++) {
                    if (eigenvalues.imaginary(k) >= 0) {
                        guesses.add(new Complex(eigenvalues.real(k), eigenvalues.imaginary(k)));
                    }
                }
            }
            guesses.subList(first, guesses.size()).sort(Comparator.comparingDouble(guess -> -guess.getReal()));
        }
    }

    /** No root to the right of this is missing from {@link #roots}. */
    double line() {
        return line;
    }

    List<CharacteristicRoot> roots() {
        return deflation.known.stream().filter(root -> root.real() > line).toList();
    }

    /**
     * Moves the line leftwards past {@code abscissa} and past {@code wanted} roots, or as far as it can. The longer
     * walks are taken only for the first {@code needed} roots: the delay may cancel and leave no more.
     */
    void extend(int needed, int wanted, double abscissa) {
        double highest = HEIGHTS[HEIGHTS.length - 1] / function.longestLag;
        if (!(deflation.scale > 0) || (Double.isFinite(abscissa) && !function.hasNoRootBeyond(abscissa, highest))) {
            return;
        }
        guesses.stream().limit(wanted).forEach(deflation::seek);
        for (double height : HEIGHTS) {
            for (int round = 0; round < ROUNDS; round++) {
                double targetLine = targetLine(wanted, abscissa, round);
                double trial = nearestLineWithin(targetLine, height / function.longestLag);
                Optional<ArgumentPrinciple> count = ArgumentPrinciple.along(trial, deflation);
                if (count.isPresent() && count.get().missing() > MOST_ROOTS) {
                    return;
                }
                if (count.isPresent() && findMissing(trial, count.get())) {
                    line = Math.min(line, trial);
                    int enough = height == HEIGHTS[0] ? wanted : needed;
                    if (trial == targetLine || (line < abscissa && roots().size() >= enough)) {
                        return;
                    }
                    break;
                }
                if (round == ROUNDS - 1) {
                    return;
                }
            }
        }
    }

    /** Just left of the roots that are wanted; by another margin each round, in case the last line met a root. */
    private double targetLine(int wanted, double abscissa, int round) {
        double margin = MARGIN * (1 + 0.37 * round) * Math.min(deflation.scale, 1 / function.longestLag);
        return deflation.known.size() < wanted
                ? Double.NEGATIVE_INFINITY
                : Math.min(abscissa, deflation.known.get(wanted - 1).real()) - margin;
    }

    /** The line nearest to the target on which all roots to its right lie below this height. */
    private double nearestLineWithin(double targetLine, double height) {
        if (function.hasNoRootBeyond(targetLine, height)) {
            return targetLine;
        }
        double left = Math.max(targetLine, -LARGEST_EXPONENT / function.longestLag);

        return ScalarSearch.first(
                x -> function.hasNoRootBeyond(x, height), left, 2 * deflation.scale, MARGIN / function.longestLag);
    }

    private boolean findMissing(double trial, ArgumentPrinciple count) {
        int all = deflation.countRightOf(trial) + count.missing();
        List<Complex> starts = new ArrayList<>(count.guesses());
        starts.addAll(Math.min(starts.size(), 2 * count.missing()), guesses);
        for (int k = 0; k < starts.size() && deflation.countRightOf(trial) < all; k++) {
            deflation.seek(starts.get(k));
        }
        return deflation.countRightOf(trial) == all;
    }
}
