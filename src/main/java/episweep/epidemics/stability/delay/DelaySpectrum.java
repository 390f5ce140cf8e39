package episweep.epidemics.stability.delay;

import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import episweep.numerics.linear.Eigenvalues;
import episweep.numerics.linear.StrongComponents;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The spectrum of delay differential equations: the roots of det(λI − Σ Aₖ·exp(−λτₖ)). One thread uses it. */
public final class DelaySpectrum implements Spectrum {
    private final DelayLinearization model;
    private final Eigenvalues eigenvalues;
    private final double[] lags;
    private final double[] entries;

    public DelaySpectrum(DelayLinearization model) {
        this.model = model;
        eigenvalues = new Eigenvalues(model.size);
        lags = new double[model.lags.size()];
        entries = new double[model.matrices.size()];
    }

    @Override
    public Root leading(double[] state, double[] parameters, double[] jacobian, int[] chosen, int zeros) {
        // The zeros can be told from the other roots only once the search has passed them.
        List<Root> roots = search(state, parameters, chosen, zeros, 1, zeros > 0 ? 0 : Double.POSITIVE_INFINITY);
        if (roots.isEmpty()) {
            return Root.NONE;
        }
        Stability worst = Collections.max(roots.stream().map(Root::stability).toList());
        return new Root(roots.get(0).growth(), roots.get(0).frequency(), worst);
    }

    /**
     * The rightmost roots, from right to left with none left out: all that are not stable, and at least {@code count}
     * unless there are no more within reach. A conjugate pair is one entry, with a positive frequency. The only entry is
     * {@link Root#UNKNOWN} if the search failed.
     *
     * @param chosen the compartments whose rates are linearised, by those compartments
     * @param zeros how many roots are 0 because of conserved totals; they are left out
     */
    public List<Root> rightmost(double[] state, double[] parameters, int[] chosen, int zeros, int count) {
        return search(state, parameters, chosen, zeros, count, 0);
    }

    private List<Root> search(
            double[] state, double[] parameters, int[] chosen, int zeros, int count, double abscissa) {
        model.lags.evaluate(0, state, parameters, lags);
        model.matrices.evaluate(0, state, parameters, entries);
        if (!Arrays.stream(lags).allMatch(Double::isFinite)) {
            return List.of(Root.UNKNOWN);
        }
        List<CharacteristicRoot> found = new ArrayList<>();
        double line = Double.NEGATIVE_INFINITY;
        for (int[] block : blocks(chosen)) {
            CharacteristicFunction function = characteristic(block);
            if (function.longestLag > 0) {
                RightmostRoots search = new RightmostRoots(function, eigenvalues);
                search.extend(1 + zeros, count + zeros, abscissa);
                found.addAll(search.roots());
                line = Math.max(line, search.line());
            } else if (!addEigenvalues(function, found)) {
                return List.of(Root.UNKNOWN);
            }
        }
        dropZeros(found, zeros);
        double complete = line;
        List<Root> roots = found.stream()
                .filter(root -> root.real() > complete)
                .sorted(CharacteristicRoot.RIGHTMOST_FIRST)
                .map(DelaySpectrum::judged)
                .toList();
        boolean failed = line >= abscissa || (roots.isEmpty() && line > Double.NEGATIVE_INFINITY);
        return failed ? List.of(Root.UNKNOWN) : roots;
    }

    /** The determinant is the product of those of the irreducible blocks, and most of these hold no delay. */
    private List<int[]> blocks(int[] chosen) {
        List<BitSet> edges = new ArrayList<>();
        for (int row : chosen) {
            BitSet uses = new BitSet();
            for (int k = 0; k < lags.length; k++) {
                for (int j = 0; j < chosen.length; j++) {
                    if (entry(k, row, chosen[j]) != 0) {
                        uses.set(j);
                    }
                }
            }
            edges.add(uses);
        }
        List<int[]> blocks = StrongComponents.of(edges);
        blocks.forEach(block -> Arrays.setAll(block, i -> chosen[block[i]]));
        return blocks;
    }

    /** Terms with equal lags are added up, so that those which cancel are gone. */
    private CharacteristicFunction characteristic(int[] block) {
        int n = block.length;
        double[][] matrices = new double[lags.length][n * n];
        for (int k = 0; k < lags.length; k++) {
            int first = 0;
            while (lags[first] != lags[k]) {
                first++;
            }
            for (int at = 0; at < n * n; at++) {
                matrices[first][at] += entry(k, block[at / n], block[at % n]);
            }
        }
        int[] used = IntStream.range(0, lags.length)
                .filter(k -> k == 0 || Arrays.stream(matrices[k]).anyMatch(entry -> entry != 0))
                .toArray();
        return new CharacteristicFunction(
                n,
                IntStream.of(used).mapToDouble(k -> lags[k]).toArray(),
                IntStream.of(used).mapToObj(k -> matrices[k]).toArray(double[][]::new));
    }

    private double entry(int lag, int row, int column) {
        return entries[(lag * model.size + row) * model.size + column];
    }

    private boolean addEigenvalues(CharacteristicFunction function, List<CharacteristicRoot> found) {
        int[] all = IntStream.range(0, function.order).toArray();
        if (!eigenvalues.compute(function.sum(1, false), all.length, all)) {
            return false;
        }
        for (int k = 0; k < eigenvalues.count(); k++) {
            if (eigenvalues.imaginary(k) >= 0) {
                found.add(new CharacteristicRoot(eigenvalues.real(k), eigenvalues.imaginary(k), eigenvalues.doubt(k)));
            }
        }
        return true;
    }

    /** Rounding can split a double zero into a pair, of which one is then left as a real root. */
    private static void dropZeros(List<CharacteristicRoot> found, int zeros) {
        for (int k = 0; k < zeros && !found.isEmpty(); k++) {
            CharacteristicRoot least =
                    Collections.min(found, Comparator.comparingDouble(z -> Math.abs(z.real()) + z.imaginary()));
            found.remove(least);
            if (least.count() == 2) {
                found.add(new CharacteristicRoot(least.real(), 0, least.doubt() + least.imaginary()));
            }
        }
    }

    private static Root judged(CharacteristicRoot root) {
        Stability stability = Math.abs(root.real()) <= root.doubt()
                ? Stability.MARGINAL
                : root.real() > 0 ? Stability.UNSTABLE : Stability.STABLE;
        return new Root(root.real(), root.imaginary(), stability);
    }
}
