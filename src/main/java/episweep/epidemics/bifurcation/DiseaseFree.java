package episweep.epidemics.bifurcation;

import episweep.epidemics.regime.PointAnalysis;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The disease-free equilibria. The analysis defines one for each value, and it need not be an isolated root (think of
 * the closed SIR model), so this branch is sampled and not continued.
 */
final class DiseaseFree implements Curve {
    private final Slice slice;
    private final Station first;
    private final List<int[]> strains;
    private final int[] settling;

    /** The curve through the stretch that starts at this station. */
    DiseaseFree(Slice slice, Station first) {
        this.slice = slice;
        this.first = first;
        strains = first.anatomy().strains().stream().map(Face::indices).toList();
        settling = Face.indices(first.anatomy().settling());
    }

    @Override
    public BitSet present() {
        return new BitSet();
    }

    @Override
    public List<BitSet> absent() {
        return first.anatomy().strains();
    }

    @Override
    public @Nullable BranchNode between(BranchNode a, BranchNode b, double share) {
        return at(Station.at(slice, a.value() + share * (b.value() - a.value()), false));
    }

    @Nullable
    BranchNode at(Station station) {
        PointAnalysis portrait = station.portrait();
        if (portrait.diseaseFree().isEmpty() || !slice.moveTo(station.value())) {
            return null;
        }
        int size = slice.family.size;
        double[] position = Arrays.copyOf(portrait.diseaseFree().get().state(), size + 1);
        double[] weights = new double[size + 1];
        double[] tangent = new double[size + 1];
        Arrays.fill(weights, Double.POSITIVE_INFINITY);
        position[size] = station.value();
        weights[size] = slice.family.weight(station.value());
        tangent[size] = weights[size];
        double[] jacobian = slice.equations.jacobian(position);
        double[] invasions = new double[strains.size()];
        double[] doubts = new double[strains.size()];
        for (int k = 0; k < invasions.length; k++) {
            // R0 is exact to rounding where an eigenvalue of a stiff model is not, but it speaks for all strains at
            // once.
            boolean alone = invasions.length == 1 && !Double.isNaN(portrait.r0());
            invasions[k] = alone ? portrait.r0() - 1 : slice.modes.invasion(jacobian, strains.get(k));
            doubts[k] = alone ? PointAnalysis.THRESHOLD_WIDTH : slice.modes.invasionDoubt();
        }
        List<Mode> modes = settling.length == 0
                ? List.of()
                : slice.modes.of(
                        position, slice.start().parameters(), jacobian, settling, slice.equations.diseaseFreeTotals());
        return modes == null ? null : new BranchNode(position, tangent, weights, invasions, doubts, modes);
    }
}
