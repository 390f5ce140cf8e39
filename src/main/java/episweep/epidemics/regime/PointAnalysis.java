package episweep.epidemics.regime;

import episweep.epidemics.equilibrium.Equilibrium;
import java.util.List;
import java.util.Optional;

/**
 * What can be said of a model at one point without integrating it.
 *
 * @param r0 NaN where there is none, as is {@code initialReproduction}
 * @param endemic the most infected first
 * @param complete whether {@code endemic} is known to hold them all
 * @param note why something is missing, or ""
 */
public record PointAnalysis(
        double r0,
        double initialReproduction,
        Optional<Equilibrium> diseaseFree,
        List<Equilibrium> endemic,
        boolean complete,
        Regime regime,
        String note) {

    /** Of a point that the model does not allow. */
    public static final PointAnalysis UNKNOWN =
            new PointAnalysis(Double.NaN, Double.NaN, Optional.empty(), List.of(), false, Regime.UNKNOWN, "");

    /** The stable endemic equilibrium with most infection, or else the one with most; empty if some may be unknown. */
    public Optional<Equilibrium> chiefEndemic() {
        if (!complete) {
            return Optional.empty();
        }
        for (Equilibrium equilibrium : endemic) {
            if (equilibrium.isStable()) {
                return Optional.of(equilibrium);
            }
        }
        return endemic.isEmpty() ? Optional.empty() : Optional.of(endemic.get(0));
    }
}
