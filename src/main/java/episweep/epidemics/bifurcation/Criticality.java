package episweep.epidemics.bifurcation;

import java.util.Locale;

/** On which side of a Hopf point its small cycles lie. */
public enum Criticality {
    /** Where the two roots are unstable: an oscillation grows gently from nothing. */
    SUPERCRITICAL,
    /** Where they are stable. Those cycles repel, so past the point a run jumps to something else. */
    SUBCRITICAL;

    /** The word in the table. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
