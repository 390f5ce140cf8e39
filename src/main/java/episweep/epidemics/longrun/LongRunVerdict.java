package episweep.epidemics.longrun;

import episweep.epidemics.longrun.late.Undecided;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.Regime;
import episweep.input.text.Numbers;
import java.util.Optional;

/**
 * What a model that changes with time comes to.
 *
 * @param r0 of its last rates, or of its periodic ones; NaN if there is none
 * @param note why something is missing, or ""
 */
public record LongRunVerdict(double r0, Optional<Regime> regime, String note) {
    /** Those of the regime, R0 and the note that it has. */
    public String inWords() {
        Notes parts = new Notes();
        parts.add(regime.map(Regime::key).orElse(""));
        parts.add(Double.isNaN(r0) ? "" : "R0 = " + Numbers.brief(r0));
        parts.add(note);
        return parts.text();
    }

    static LongRunVerdict none(Undecided cause) {
        return new LongRunVerdict(Double.NaN, Optional.empty(), "no long-run r0 or regime: " + cause.reason());
    }
}
