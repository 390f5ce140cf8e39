package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import episweep.epidemics.stability.delay.DelaySpectrum;
import episweep.numerics.linear.Eigenvalues;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the characteristic roots at an equilibrium. One thread uses it. */
final class Modes {
    private static final Comparator<Mode> LEAST_STABLE_FIRST = (a, b) -> Double.compare(b.lean(), a.lean());
    private static final int DELAY_ROOTS = 4;

    private final int size;
    private final Spectrum spectrum;
    private final Eigenvalues eigenvalues;
    private final Eigenvalues perron;
    private final double[] reduced;

    Modes(int size, Spectrum spectrum) {
        this.size = size;
        this.spectrum = spectrum;
        eigenvalues = new Eigenvalues(size);
        perron = new Eigenvalues(size);
        reduced = new double[size * size];
    }

    /**
     * The roots of some compartments by falling lean, with both members of a pair and without the zeros of the totals.
     * With delays they are the rightmost few, and all the unstable. Null if they were not found.
     */
    @Nullable
    List<Mode> of(double[] state, double[] parameters, double[] jacobian, int[] chosen, List<ConservedTotal> totals) {
        List<Mode> modes = new ArrayList<>(chosen.length);
        boolean found = spectrum instanceof DelaySpectrum delayed
                ? addRoots(
                        delayed.rightmost(state, parameters, chosen, totals.size(), DELAY_ROOTS),
                        pace(jacobian, chosen),
                        modes)
                : addEigenvalues(jacobian, chosen, totals, modes);
        modes.sort(LEAST_STABLE_FIRST);
        return found ? modes : null;
    }

    /** The growth rate of a trace of a strain. A delay changes its size and not its sign, so it is left out. */
    double invasion(double[] jacobian, int[] members) {
        return perron.compute(jacobian, size, members) ? perron.real(perron.leading()) : Double.NaN;
    }

    /** The rounding error of the last {@link #invasion}. */
    double invasionDoubt() {
        return 16 * perron.doubt(0);
    }

    /** The totals are eliminated, for next to a fold their zeros could not be told from the root that crosses. */
    private boolean addEigenvalues(double[] jacobian, int[] chosen, List<ConservedTotal> totals, List<Mode> modes) {
        int[] free = chosen;
        double[] matrix = jacobian;
        if (!totals.isEmpty()) {
            BitSet rest = new BitSet();
            matrix = reduced;
            System.arraycopy(jacobian, 0, matrix, 0, matrix.length);
            for (int i : chosen) {
                rest.set(i);
            }
            for (ConservedTotal total : totals) {
                rest.clear(total.keeper());
                for (int i : chosen) {
                    for (int j : chosen) {
                        matrix[i * size + j] -= jacobian[i * size + total.keeper()] * total.weight(j);
                    }
                }
            }
            free = Face.indices(rest);
        }
        if (!eigenvalues.compute(matrix, size, free)) {
            return false;
        }
        for (int k = 0; k < eigenvalues.count(); k++) {
            double growth = eigenvalues.real(k);
            double frequency = Math.abs(eigenvalues.imaginary(k));
            double modulus = Math.sqrt(growth * growth + frequency * frequency) + Double.MIN_NORMAL;
            modes.add(new Mode(growth, frequency, growth / modulus, 4 * eigenvalues.doubt(k) / modulus));
        }
        return true;
    }

    private double pace(double[] jacobian, int[] chosen) {
        double sum = Double.MIN_NORMAL;
        for (int i : chosen) {
            sum += Math.abs(jacobian[i * size + i]);
        }
        return sum;
    }

    /** All are measured by one pace and not by their own size, or the list would jump whenever its last root changed. */
    private static boolean addRoots(List<Spectrum.Root> roots, double pace, List<Mode> modes) {
        for (Spectrum.Root root : roots) {
            if (Double.isNaN(root.growth())) {
                return false;
            }
            double lean = root.growth() / StrictMath.hypot(root.growth(), pace);
            double doubt = root.stability() == Stability.MARGINAL ? Math.abs(lean) + 1e-12 : 0;
            Mode mode = new Mode(root.growth(), root.frequency(), lean, doubt);
            modes.add(mode);
            if (root.frequency() > 0) {
                modes.add(mode);
            }
        }
        return true;
    }
}
