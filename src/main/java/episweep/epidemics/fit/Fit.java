package episweep.epidemics.fit;

import episweep.input.fit.FitProblem.Observation;
import episweep.numerics.posterior.MarkovChains.Draws;
import java.util.List;
import java.util.Optional;

/**
 * All that one fit found. A number that it did not find is NaN.
 *
 * @param converged whether independent starts agree on the optimum
 * @param estimates one for each unknown, and then one for R0 if the model has one
 * @param fitted one for each observation
 * @param note what the user should be warned of, or ""
 */
public record Fit(
        double logLikelihood,
        double aic,
        boolean converged,
        List<Estimate> estimates,
        List<Fitted> fitted,
        Optional<Draws> draws,
        String note) {

    /**
     * One estimate and its 95% interval by profile likelihood.
     *
     * @param low NaN if the data do not bound it below, as {@code high} is if they do not bound it above
     * @param profile in ascending order
     */
    public record Estimate(
            String name, double value, double low, double high, List<ProfilePoint> profile, String note) {
        public boolean isIdentifiable() {
            return !Double.isNaN(low + high);
        }
    }

    /** The greatest log-likelihood with one quantity held at a value. */
    public record ProfilePoint(double heldAt, double logLikelihood) {}

    /** An observation, its mean at the estimates, where 95% of new ones would fall, and its Pearson residual. */
    public record Fitted(Observation observation, double mean, double low, double high, double residual) {}
}
