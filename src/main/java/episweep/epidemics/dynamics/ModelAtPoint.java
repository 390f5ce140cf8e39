package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import episweep.numerics.compile.Formulas;
import episweep.numerics.linear.Lu;
import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.Newton;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * An epidemic model at one set of parameters, with the working memory that one thread's methods share.
 *
 * <p>A population whose rates are homogeneous of degree one, and which conserves nothing without infection, grows or
 * shrinks without end. Its rates here are those of its shares, f(x) − g·x, where g is the growth rate of the total
 * (Busenberg and van den Driessche, 1990). The shares keep the initial total.
 */
public final class ModelAtPoint extends VectorField {
    /** Two equilibria are one if they agree this closely, which is what Newton's method reaches next to a fold. */
    private static final double SAME_STATE = 1e-6;

    /** This share of the population is lost in the rounding of its total. */
    public static final double NEGLIGIBLE = 1e-13;

    /** A share of the population whose square is still far from underflow when it is squared again. */
    private static final double TRACE = 1e-60;

    public final CompiledEpidemic dynamics;
    public final Epidemic epidemic;
    public final int[] infected;

    /** Which compartments may be negative at an equilibrium. */
    public final boolean[] signed;

    /** Of the epidemic's terms, followed by those of its new infections. */
    public final double[] coefficients;

    public final Lu lu;
    public final Newton newton;

    public double[] parameters = new double[0];
    public double[] initial = new double[0];
    public FlowStructure structure;

    /** What the live compartments conserve. */
    public List<ConservedTotal> totals = List.of();

    /** What the settling compartments conserve while nobody is infected. */
    public List<ConservedTotal> diseaseFreeTotals = List.of();

    private final byte[] signs;
    private int[] free = new int[0];
    private boolean inShares;
    private double implicitPopulation;

    public ModelAtPoint(CompiledEpidemic dynamics) {
        super(dynamics.epidemic.size);
        this.dynamics = dynamics;
        epidemic = dynamics.epidemic;
        infected = epidemic.infected();
        signed = dynamics.signed.clone();
        coefficients = new double[dynamics.coefficients.size()];
        signs = new byte[coefficients.length];
        lu = new Lu(size);
        newton = new Newton(size + 1 + SwitchSurfaces.MOST_AT_ONCE);
        structure = dynamics.structure(signs);
    }

    /** Moves to other parameters. False if a coefficient is not finite there. */
    public boolean moveTo(double[] newParameters, double[] newInitial) {
        parameters = newParameters;
        initial = newInitial;
        dynamics.coefficients.evaluate(parameters, coefficients);
        boolean finite = true;
        for (int k = 0; k < signs.length; k++) {
            signs[k] = (byte) (coefficients[k] > 0 ? 1 : coefficients[k] < 0 ? -1 : 0);
            finite &= Double.isFinite(coefficients[k]);
        }
        if (!Arrays.equals(signs, structure.signs)) {
            structure = dynamics.structure(signs);
        }
        totals = structure.conservation.totals(coefficients);
        diseaseFreeTotals = structure.diseaseFreeConservation.totals(coefficients);
        if (dynamics.delayedFlows.isPresent()) {
            dynamics.delayedFlows.get().amend(totals, false, parameters, coefficients);
            dynamics.delayedFlows.get().amend(diseaseFreeTotals, true, parameters, coefficients);
        }
        implicitPopulation = dynamics.implicitSusceptibles.size() == 0
                ? 0
                : Arrays.stream(implicitSusceptibles(withoutInfected(initial)))
                        .map(Math::abs)
                        .sum();
        inShares = false;
        if (structure.hasShares() && diseaseFreeTotals.isEmpty() && structure.settling.length > 0) {
            changeToShares();
        }
        return finite;
    }

    /** Whether the rates are those of the shares. */
    public boolean isInShares() {
        return inShares;
    }

    /** Makes the rates those of the shares until the next move. The structure must have them. */
    public void changeToShares() {
        inShares = true;
        totals = List.of(ConservedTotal.sumOf(structure.hosts(), epidemic));
        diseaseFreeTotals = totals;
    }

    /** In shares: the rate at which the population grows for each of its members. */
    public double populationGrowth(double[] state) {
        dynamics.rates.get().evaluate(0, state, parameters, rates);
        return totals.get(0).of(rates) / totals.get(0).of(state);
    }

    @Override
    public void evaluateRates(double[] state) {
        if (inShares) {
            dilute(state, populationGrowth(state));
        } else {
            dynamics.rates.get().evaluate(0, state, parameters, rates);
        }
    }

    @Override
    public void linearize(double[] state) {
        evaluateRates(state);
        evaluateJacobian(state);
    }

    /** Fills {@link #jacobian}, and returns it. */
    public double[] evaluateJacobian(double[] state) {
        evaluateSlopes(dynamics.jacobian.get(), 0, state, jacobian);
        if (inShares) {
            ConservedTotal total = totals.get(0);
            double growth = populationGrowth(state);
            double population = total.of(state);
            dilute(state, growth);
            for (int j : structure.live) {
                double slope = -growth * total.weight(j);
                for (int i : structure.live) {
                    slope += total.weight(i) * jacobian[i * size + j];
                }
                for (int i : structure.live) {
                    jacobian[i * size + j] -= state[i] * slope / population + (i == j ? growth : 0);
                }
            }
        }
        return jacobian;
    }

    /**
     * Evaluates derivatives. Without infection one may be 0·∞ as written, as that of exp(−1/I) is. It is then its limit,
     * if two traces of infection that differ in size and in make-up agree on one.
     */
    void evaluateSlopes(Formulas slopes, double time, double[] state, double[] values) {
        slopes.evaluate(time, state, parameters, values);
        if (infection(state) != 0 || !Vectors.hasNaN(values)) {
            return;
        }
        double[] trace = state.clone();
        double[] fainter = state.clone();
        for (int k = 0; k < infected.length; k++) {
            trace[infected[k]] = TRACE * scale(state);
            fainter[infected[k]] = TRACE * TRACE * scale(state) * (k + 1);
        }
        double[] near = slopes.evaluate(time, trace, parameters);
        double[] nearer = slopes.evaluate(time, fainter, parameters);
        for (int k = 0; k < near.length; k++) {
            if (Double.isNaN(values[k]) && Math.abs(nearer[k]) <= Math.sqrt(TRACE) * Math.abs(near[k])) {
                values[k] = 0;
            } else if (Double.isNaN(values[k]) && Math.abs(nearer[k] - near[k]) <= AT_REST * Math.abs(near[k])) {
                values[k] = nearer[k];
            }
        }
    }

    /** The susceptibles that are no compartment, each in the units of the infected that it is taken from. */
    public double[] implicitSusceptibles(double[] state) {
        return dynamics.implicitSusceptibles.evaluate(0, state, parameters);
    }

    /** Puts a principal submatrix of the last Jacobian where {@link #lu} will factor it. */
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

    /** The live compartments but for the keepers. It is the same array for as long as they are the same. */
    public int[] freeCompartments() {
        BitSet others = Vectors.setOf(structure.live);
        totals.forEach(total -> others.clear(total.keeper()));
        int[] indices = Vectors.indices(others);
        free = Arrays.equals(indices, free) ? free : indices;
        return free;
    }

    /**
     * A Jacobian with each total solved for its keeper. Among the {@link #freeCompartments} it has the eigenvalues of the
     * whole, less a zero for each total.
     */
    public double[] withoutKeepers(double[] whole) {
        double[] reduced = whole.clone();
        for (ConservedTotal total : totals) {
            for (int i : structure.live) {
                double slope = whole[i * size + total.keeper()];
                for (int j = 0; slope != 0 && j < size; j++) {
                    reduced[i * size + j] -= slope * total.weight(j);
                }
            }
        }
        return reduced;
    }

    public double[] withoutInfected(double[] state) {
        double[] cleared = state.clone();
        for (int i : infected) {
            cleared[i] = 0;
        }
        return cleared;
    }

    /** The sum of the infected. */
    public double infection(double[] state) {
        double sum = 0;
        for (int i : infected) {
            sum += state[i];
        }
        return sum;
    }

    /** The infected that are not empty. */
    public BitSet present(double[] state) {
        BitSet present = new BitSet();
        for (int i : infected) {
            present.set(i, state[i] > 0);
        }
        return present;
    }

    /** The live uninfected and these infected: the compartments that may be non-empty on one face of the states. */
    public BitSet face(BitSet present) {
        BitSet face = Vectors.setOf(structure.live);
        face.andNot(epidemic.infected);
        face.or(present);
        return face;
    }

    /** Whether the disease-free equilibria form a family that infection moves along, as in a closed population. */
    public boolean hasDiseaseFreeFamily() {
        return diseaseFreeTotals.size() > totals.size() || !structure.populations.unrenewed.isEmpty();
    }

    /** The host populations that neither constant births nor a conserved total keep up. */
    public List<BitSet> hostsThatMayDieOut() {
        return structure.populations.mayDieOut().stream()
                .filter(group -> inShares
                        || totals.stream().noneMatch(total -> group.stream().allMatch(i -> total.weight(i) > 0)))
                .toList();
    }

    /** Whether two equilibria are one. */
    public boolean isSame(double[] a, double[] b) {
        double floor = NEGLIGIBLE * scale(a);
        for (int i : structure.live) {
            if (!(Math.abs(a[i] - b[i]) <= SAME_STATE * Math.abs(a[i]) + floor)) {
                return false;
            }
        }
        return true;
    }

    /** The size of the live compartments together, with the susceptibles that are no compartment. */
    public double scale(double[] state) {
        return Vectors.norm(state, structure.live) + implicitPopulation;
    }

    private void dilute(double[] state, double growth) {
        for (int i : structure.live) {
            rates[i] -= growth * state[i];
        }
    }
}
