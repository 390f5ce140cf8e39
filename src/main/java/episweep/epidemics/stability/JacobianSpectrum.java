package episweep.epidemics.stability;

import episweep.numerics.linear.Eigenvalues;
import java.util.IdentityHashMap;

/** The spectrum of ordinary differential equations: the Jacobian's eigenvalues. */
public final class JacobianSpectrum implements Spectrum {
    private static final int MOST_SOLVERS = 24;

    private final int size;

    /** One for each of the few submatrices that a point has, so that each keeps its blocks from point to point. */
    private final IdentityHashMap<int[], Eigenvalues> solvers = new IdentityHashMap<>();

    /** For a model of this many compartments. */
    public JacobianSpectrum(int size) {
        this.size = size;
    }

    @Override
    public Root leading(double[] state, double[] parameters, double[] jacobian, int[] chosen, int zeros) {
        if (solvers.size() > MOST_SOLVERS) {
            solvers.clear();
        }
        Eigenvalues eigenvalues = solvers.computeIfAbsent(chosen, rows -> new Eigenvalues(rows.length));
        boolean found = zeros == 0
                ? eigenvalues.computeRightmost(jacobian, size, chosen, Double.NaN)
                : eigenvalues.compute(jacobian, size, chosen);
        if (!found) {
            return Root.UNKNOWN;
        }
        eigenvalues.dropZeros(zeros);
        int leading = eigenvalues.leading();
        if (leading < 0) {
            return Root.NONE;
        }
        Stability stability = Stability.STABLE;
        for (int k = 0; k < eigenvalues.count(); k++) {
            if (eigenvalues.real(k) >= -eigenvalues.doubt(k)) {
                stability = stability.worse(
                        eigenvalues.real(k) > eigenvalues.doubt(k) ? Stability.UNSTABLE : Stability.MARGINAL);
            }
        }
        return new Root(eigenvalues.real(leading), Math.abs(eigenvalues.imaginary(leading)), stability);
    }
}
