package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.VectorField;
import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.Newton;
import episweep.numerics.roots.NonlinearSystem;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The equations f(x) = 0 of some compartments while the others are held, with conserved totals kept. */
final class EquilibriumSystem implements NonlinearSystem {
    /** Newton's method halves its way towards a double root, as next to a threshold, before it turns quadratic. */
    static final Newton.Tolerance SEARCH = new Newton.Tolerance(1e-10, 1e-5, 60);

    /** An infected compartment is resolved down to this share of its strain, however small the strain is. */
    private static final double SHARE_OF_STRAIN = 1e-6;

    private final ModelAtPoint point;
    private final VectorField field;
    private final int[] unknowns;
    private final List<ConservedTotal> totals;
    private final double[] reference;
    private final double floor;
    private final List<int[]> strains;
    private final boolean perCapita;

    private EquilibriumSystem(
            ModelAtPoint point,
            VectorField field,
            int[] unknowns,
            List<ConservedTotal> totals,
            double[] reference,
            double floor,
            List<int[]> strains,
            boolean perCapita) {
        this.point = point;
        this.field = field;
        this.unknowns = unknowns;
        this.totals = totals;
        this.reference = reference;
        // A power of two scales the columns without rounding, so that a linear system's solution can be exact.
        this.floor = floor > 0 ? Math.scalb(1.0, Math.getExponent(floor)) : 1;
        this.strains = strains;
        this.perCapita = perCapita;
    }

    /**
     * Of the uninfected that come to rest while nobody is infected.
     *
     * @param start gives the totals their values
     * @param floor a compartment smaller than this is measured as if it had this size
     */
    static EquilibriumSystem diseaseFree(ModelAtPoint point, double[] start, double floor) {
        return new EquilibriumSystem(
                point, point, point.structure.settling, point.diseaseFreeTotals, start, floor, List.of(), false);
    }

    /** Of the live compartments on the face where these infected are present. */
    static EquilibriumSystem endemic(ModelAtPoint point, BitSet present, double floor) {
        return new EquilibriumSystem(
                point,
                point,
                Vectors.indices(point.face(present)),
                point.totals,
                point.initial,
                floor,
                List.of(Vectors.indices(present)),
                false);
    }

    /**
     * The same equations with those of each strain divided by its total. That takes away the zeros at which a strain is
     * absent, which would otherwise draw most starts of Newton's method.
     */
    EquilibriumSystem perCapita(List<int[]> groups) {
        return new EquilibriumSystem(point, field, unknowns, totals, reference, floor, groups, true);
    }

    /** The same equations on switching surfaces, whose shares θ follow the compartments as unknowns. */
    EquilibriumSystem on(VectorField sliding) {
        int[] more = IntStream.concat(IntStream.of(unknowns), IntStream.range(point.size, sliding.size))
                .toArray();
        return new EquilibriumSystem(point, sliding, more, totals, reference, floor, strains, perCapita);
    }

    /** The same equations with the totals of another state, which a relaxation from there cannot change. */
    EquilibriumSystem keepingTotalsOf(double[] state) {
        return new EquilibriumSystem(point, field, unknowns, totals, state, floor, strains, perCapita);
    }

    /** The length of a position. */
    int width() {
        return field.size;
    }

    @Override
    public int[] unknowns() {
        return unknowns;
    }

    @Override
    public void weigh(double[] position, double[] weights) {
        for (int i : unknowns) {
            weights[i] = i < point.size ? Math.abs(position[i]) + floor : 1;
        }
        for (int[] strain : strains) {
            double least = SHARE_OF_STRAIN * Vectors.norm(position, strain);
            for (int i : strain) {
                weights[i] = Math.abs(position[i]) + least;
            }
        }
    }

    /** A strain that has all but vanished ends the iteration, which would otherwise chase it to the last bit. */
    @Override
    public boolean linearize(double[] position, double[] residual, double[] jacobian) {
        field.linearize(position);
        for (int[] strain : strains) {
            double total = Vectors.norm(position, strain);
            if (!(total > ModelAtPoint.NEGLIGIBLE * floor)) {
                return false;
            }
            for (int k = 0; perCapita && k < strain.length; k++) {
                double share = field.rates[strain[k]] / total;
                for (int j : strain) {
                    field.jacobian[strain[k] * field.size + j] -= share;
                }
            }
        }
        field.copyEquations(unknowns, unknowns.length, totals, position, reference, residual, jacobian);
        return true;
    }

    @Override
    public boolean isNonNegative(int coordinate) {
        return coordinate >= point.size || !point.signed[coordinate];
    }

    @Override
    public boolean isConstraint(int coordinate) {
        for (int k = 0; k < totals.size(); k++) {
            if (totals.get(k).keeper() == coordinate) {
                return true;
            }
        }
        return false;
    }
}
