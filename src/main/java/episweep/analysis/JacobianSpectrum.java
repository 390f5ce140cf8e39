package episweep.analysis;

import episweep.linear.Eigenvalues;

/** The spectrum of ordinary differential equations: the Jacobian's eigenvalues. */
public final class JacobianSpectrum implements Spectrum {
    private final int size;
    private final Eigenvalues eigenvalues;

    /** For a model of this many compartments. */
    public JacobianSpectrum(int size) {
        this.size = size;
        eigenvalues = new Eigenvalues(size);
    }

    @Override
    public Root leading(double[] state, double[] parameters, double[] jacobian, int[] chosen, int zeros) {
        if (!eigenvalues.compute(jacobian, size, chosen)) {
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
