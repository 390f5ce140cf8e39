package episweep.epidemics.stability;

import java.util.Locale;

/** Whether an equilibrium attracts what is near it. */
public enum Stability {
    STABLE,
    /** Rounding leaves the sign of the growth rate in doubt. */
    MARGINAL,
    UNSTABLE;

    private final String key = name().toLowerCase(Locale.ROOT);

    /** The word in the results. */
    public String key() {
        return key;
    }

    public Stability worse(Stability other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
