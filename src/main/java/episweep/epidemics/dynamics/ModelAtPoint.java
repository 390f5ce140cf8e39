package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import episweep.numerics.linear.Lu;
import java.util.Arrays;
import java.util.List;

/** The model at one set of parameters, and the working memory that one thread's methods share. */
public final class ModelAtPoint {
    public final CompiledEpidemic dynamics;
    public final Epidemic epidemic;
    public final int size;
    public final int[] infected;
    public final boolean[] signed;
    public final double[] coefficients;
    public final double[] rates;
    public final double[] jacobian;
    public final Lu lu;
    public double[] parameters = new double[0];
    public double[] initial = new double[0];
    public FlowStructure structure;
    public List<ConservedTotal> totals = List.of();
    public List<ConservedTotal> diseaseFreeTotals = List.of();

    private final byte[] signs;

    public ModelAtPoint(CompiledEpidemic dynamics) {
        this.dynamics = dynamics;
        epidemic = dynamics.epidemic;
        size = epidemic.size;
        infected = epidemic.infected();
        signed = new boolean[size];
        for (int i = 0; i < size; i++) {
            signed[i] = epidemic.isSigned(i);
        }
        coefficients = new double[dynamics.coefficients.size()];
        signs = new byte[coefficients.length];
        rates = new double[size];
        jacobian = new double[size * size];
        lu = new Lu(size + 1);
        structure = dynamics.structure(signs);
    }

    /** Moves to other parameters. False if a coefficient is not finite there. */
    public boolean moveTo(double[] newParameters, double[] newInitial) {
        parameters = newParameters;
        initial = newInitial;
        dynamics.coefficients.evaluate(0, initial, parameters, coefficients);
        boolean finite = true;
        for (int k = 0; k < signs.length; k++) {
            signs[k] = (byte) (coefficients[k] > 0 ? 1 : coefficients[k] < 0 ? -1 : 0);
            finite &= Double.isFinite(coefficients[k]);
        }
        if (!Arrays.equals(signs, structure.signs)) {
            structure = dynamics.structure(signs);
        }
        totals = structure.all.totals(coefficients);
        diseaseFreeTotals = structure.diseaseFree.totals(coefficients);
        if (dynamics.transit.isPresent()) {
            dynamics.transit.get().amend(totals, false, parameters, coefficients);
            dynamics.transit.get().amend(diseaseFreeTotals, true, parameters, coefficients);
        }
        return finite;
    }

    public void evaluateRates(double[] state) {
        dynamics.rates.evaluate(0, state, parameters, rates);
    }

    public void evaluateJacobian(double[] state) {
        dynamics.jacobian.evaluate(0, state, parameters, jacobian);
    }

    /** Replaces the keepers' rates and rows of the Jacobian by the totals' excess over those of {@code reference}. */
    public void impose(List<ConservedTotal> conserved, double[] state, double[] reference) {
        for (ConservedTotal total : conserved) {
            impose(total, total.keeper, state, reference);
        }
    }

    public void impose(ConservedTotal total, int row, double[] state, double[] reference) {
        rates[row] = total.of(state) - total.of(reference);
        System.arraycopy(total.gradient(state), 0, jacobian, row * size, size);
    }

    /** Puts a principal submatrix of the Jacobian where {@link #lu} will factor it. */
    public double[] load(int[] chosen) {
        double[] matrix = lu.matrix();
        int n = chosen.length;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                matrix[i * n + j] = jacobian[chosen[i] * size + chosen[j]];
            }
        }
        return matrix;
    }

    public double[] withoutInfected(double[] state) {
        double[] cleared = state.clone();
        for (int i : infected) {
            cleared[i] = 0;
        }
        return cleared;
    }

    public double infection(double[] state) {
        double sum = 0;
        for (int i : infected) {
            sum += state[i];
        }
        return sum;
    }

    public boolean isSame(double[] a, double[] b, double scale) {
        return Arrays.stream(structure.live)
                .allMatch(i -> Math.abs(a[i] - b[i]) <= 1e-8 * Math.abs(a[i]) + 1e-13 * scale);
    }

    /** The size of the live compartments together. */
    public double scale(double[] state) {
        double sum = 0;
        for (int i : structure.live) {
            sum += Math.abs(state[i]);
        }
        return sum;
    }
}
