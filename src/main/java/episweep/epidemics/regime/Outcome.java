package episweep.epidemics.regime;

import java.util.Locale;

/** What one run did by its end. */
public enum Outcome {
    FAILED,
    DISEASE_FREE,
    ENDEMIC,
    OSCILLATING,
    TRANSIENT,
    PERSISTING,
    /** The model has no infected, so there is nothing to classify. */
    FINISHED;

    private final String key = name().toLowerCase(Locale.ROOT);

    /** The word in the results. */
    public String key() {
        return key;
    }
}
