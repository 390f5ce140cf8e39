package episweep.epidemics.regime;

/** The remarks on one run, joined into one cell. */
public final class Notes {
    private String text = "";

    /** Adds a remark, unless it is empty. */
    public void add(String remark) {
        if (!remark.isEmpty()) {
            text = text.isEmpty() ? remark : text + "; " + remark;
        }
    }

    public String text() {
        return text;
    }
}
