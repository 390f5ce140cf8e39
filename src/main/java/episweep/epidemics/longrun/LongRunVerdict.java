package episweep.epidemics.longrun;

import episweep.epidemics.longrun.late.Undecided;
import episweep.epidemics.regime.Regime;
import java.util.Optional;

/**
 * What a model that changes with time comes to.
 *
 * @param r0 of its last rates, or of its periodic ones; NaN if there is none
 * @param note why something is missing, or ""
 */
public record LongRunVerdict(double r0, Optional<Regime> regime, String note) {
    static LongRunVerdict none(Undecided cause) {
        return new LongRunVerdict(Double.NaN, Optional.empty(), "no long-run r0 or regime: " + cause.reason());
    }
}
