package episweep.epidemics.regime;

import java.util.Locale;

/** Which equilibria exist and are stable. The first that fits applies. */
public enum Regime {
    TIME_VARYING,
    UNKNOWN,
    BISTABLE,
    ENDEMIC,
    THRESHOLD,
    DISEASE_FREE,
    LOCALLY_DISEASE_FREE,
    OSCILLATING,
    HOST_EXTINCTION,
    OUTBREAK;

    private final String key = name().toLowerCase(Locale.ROOT);

    /** The word in the results. */
    public String key() {
        return key;
    }
}
