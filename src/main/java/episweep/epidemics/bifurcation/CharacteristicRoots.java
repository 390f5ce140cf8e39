package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import episweep.epidemics.stability.delay.DelaySpectrum;
import episweep.numerics.linear.Eigenvalues;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the characteristic roots at an equilibrium. One thread uses it. */
final class CharacteristicRoots {
    private static final Comparator<RelativeRoot> LEAST_STABLE_FIRST = (a, b) -> Double.compare(b.value(), a.value());
    private static final int DELAY_ROOTS = 4;

    /** The doubt beyond its own size of a delayed root whose side of the imaginary axis is not known. */
    private static final double MARGINAL = 1e-12;

    private final int size;
    private final Spectrum spectrum;
    private final Eigenvalues eigenvalues;
    private final Eigenvalues perron;
    private final double[] reduced;

    CharacteristicRoots(int size, Spectrum spectrum) {
        this.size = size;
        this.spectrum = spectrum;
        eigenvalues = new Eigenvalues(size);
        perron = new Eigenvalues(size);
        reduced = new double[size * size];
    }

    /**
     * The roots of some compartments the least stable first, with both members of a pair and without the zeros of the totals.
     * With delays they are the rightmost few, and all the unstable. Null if they were not found.
     */
    @Nullable
    List<RelativeRoot> of(
            double[] state, double[] parameters, double[] jacobian, int[] chosen, List<ConservedTotal> totals) {
        List<RelativeRoot> sorted = new ArrayList<>(chosen.length);
        boolean found = spectrum instanceof DelaySpectrum delayed
                ? addRoots(
                        delayed.rightmost(state, parameters, chosen, totals.size(), DELAY_ROOTS),
                        fastestRate(jacobian, chosen),
                        sorted)
                : addEigenvalues(jacobian, chosen, totals, sorted);
        sorted.sort(LEAST_STABLE_FIRST);
        return found ? sorted : null;
    }

    /** The growth rate of a trace of a strain. A delay changes its size and not its sign, so it is left out. */
    InvasionRate invasion(double[] jacobian, BitSet strain, int[] members) {
        double growth = perron.compute(jacobian, size, members) ? perron.real(perron.leading()) : Double.NaN;
        return new InvasionRate(strain, growth, 16 * perron.doubt(0));
    }

    /** The totals are eliminated, for next to a fold their zeros could not be told from the root that crosses. */
    private boolean addEigenvalues(
            double[] jacobian, int[] chosen, List<ConservedTotal> totals, List<RelativeRoot> sorted) {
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
            free = Vectors.indices(rest);
        }
        if (!eigenvalues.compute(matrix, size, free)) {
            return false;
        }
        for (int k = 0; k < eigenvalues.count(); k++) {
            double growth = eigenvalues.real(k);
            double frequency = Math.abs(eigenvalues.imaginary(k));
            double modulus = Math.sqrt(growth * growth + frequency * frequency) + Double.MIN_NORMAL;
            sorted.add(new RelativeRoot(growth, frequency, growth / modulus, 4 * eigenvalues.doubt(k) / modulus));
        }
        return true;
    }

    private double fastestRate(double[] jacobian, int[] chosen) {
        double sum = Double.MIN_NORMAL;
        for (int i : chosen) {
            sum += Math.abs(jacobian[i * size + i]);
        }
        return sum;
    }

    /** All are measured by one rate and not by their own size, or the list would jump whenever its last root changed. */
    private static boolean addRoots(List<Spectrum.Root> roots, double fastestRate, List<RelativeRoot> sorted) {
        for (Spectrum.Root root : roots) {
            if (Double.isNaN(root.growth())) {
                return false;
            }
            double relative = root.growth() / StrictMath.hypot(root.growth(), fastestRate);
            double doubt = root.stability() == Stability.MARGINAL ? Math.abs(relative) + MARGINAL : 0;
            RelativeRoot measured = new RelativeRoot(root.growth(), root.frequency(), relative, doubt);
            sorted.add(measured);
            if (root.frequency() > 0) {
                sorted.add(measured);
            }
        }
        return true;
    }
}
