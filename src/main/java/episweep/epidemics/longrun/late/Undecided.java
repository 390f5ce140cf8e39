package episweep.epidemics.longrun.late;

/** Ends the search for a verdict on one point. Its message is the reason, in words for a note. */
public final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Undecided(String reason) {
        super(reason, null, false, false);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
