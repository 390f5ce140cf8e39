package episweep.epidemics.regime;

import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.stability.Stability;
import java.util.List;
import java.util.Optional;

/** Names the regime of a model whose equilibria are all known. */
final class Regimes {
    private Regimes() {}

    static Regime of(double r0, Optional<Equilibrium> diseaseFree, List<Equilibrium> endemic) {
        int stable = 0;
        boolean doubtful = false;
        for (Equilibrium equilibrium : endemic) {
            stable += equilibrium.isStable() ? 1 : 0;
            doubtful |= equilibrium.stability() == Stability.MARGINAL;
        }
        Stability free = diseaseFree.isPresent() ? diseaseFree.get().stability() : Stability.UNSTABLE;
        boolean threshold = Math.abs(r0 - 1) <= PointAnalysis.THRESHOLD_WIDTH;
        if (stable + (free == Stability.STABLE ? 1 : 0) > 1) {
            return Regime.BISTABLE;
        } else if (doubtful || (free == Stability.MARGINAL && !threshold)) {
            return Regime.UNKNOWN;
        } else if (stable == 1) {
            return Regime.ENDEMIC;
        } else if (threshold) {
            return Regime.THRESHOLD;
        } else if (free == Stability.STABLE) {
            return endemic.isEmpty() ? Regime.DISEASE_FREE : Regime.LOCALLY_DISEASE_FREE;
        } else if (!endemic.isEmpty()) {
            return Regime.OSCILLATING;
        }
        return r0 > 1 ? Regime.OUTBREAK : Regime.UNKNOWN;
    }
}
