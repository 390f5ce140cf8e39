package episweep.api;

import episweep.sweep.fit.StoredFit.FitRow;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** What a {@link Job}'s fit found: a row of {@code fit.csv}, with its rows of {@code estimates.csv}. */
public final class Fit {
    private final FitRow row;

    Fit(FitRow row) {
        this.row = row;
    }

    /** {@return the labels of its row of the job's table, by their headers; none without a table} */
    public Map<String, String> labels() {
        Map<String, String> labels = new LinkedHashMap<>();
        for (int k = 0; k < row.labels().size(); k++) {
            labels.put(row.labels().get(k), row.texts().get(k));
        }
        return Collections.unmodifiableMap(labels);
    }

    /** {@return the estimates by name, in the job's order, and then {@code r0} if the model has one} */
    public Map<String, Estimate> estimates() {
        Map<String, Estimate> estimates = new LinkedHashMap<>();
        row.estimates().forEach(estimate -> estimates.put(estimate.parameter(), new Estimate(estimate)));
        return Collections.unmodifiableMap(estimates);
    }

    /** {@return the greatest log-likelihood; empty if the fit failed} */
    public OptionalDouble logLikelihood() {
        return Estimate.known(row.logLikelihood());
    }

    /** {@return Akaike's information criterion; empty if the fit failed} */
    public OptionalDouble aic() {
        return Estimate.known(row.aic());
    }

    /** {@return how many numbers were fitted} */
    public int observations() {
        return row.observations();
    }

    /** {@return whether independent starts agree on the optimum} */
    public boolean converged() {
        return row.converged();
    }

    /** {@return what should not be relied on, or an empty text} */
    public String note() {
        return row.note();
    }
}
