package episweep.epidemics.bifurcation;

import java.util.Locale;

/** What happens at a special point. */
public enum BifurcationKind {
    /** An endemic branch starts on the side where its strain can invade. */
    TRANSCRITICAL_FORWARD,
    /** It starts on the side where the strain cannot. */
    TRANSCRITICAL_BACKWARD,
    FOLD,
    HOPF,
    /** A cycle's multiplier passes −1, and a cycle of twice its period branches off. */
    PERIOD_DOUBLING,
    /** Two cycles meet and vanish. */
    FOLD_OF_CYCLES,
    /** Equilibria or their stability change in another way, which the note tells. */
    THRESHOLD,
    /** Not a bifurcation: from here on some may have been missed, and the note says why. */
    UNRESOLVED;

    /** The word in the table. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
