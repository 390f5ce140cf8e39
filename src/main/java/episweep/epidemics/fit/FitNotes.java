package episweep.epidemics.fit;

import episweep.epidemics.fit.Fit.Fitted;
import episweep.input.expression.Expr;
import episweep.input.fit.FitProblem;
import episweep.input.fit.FitProblem.Noise;
import episweep.input.fit.FitProblem.Observed;
import episweep.input.model.FormulaDependencies;
import episweep.input.text.Numbers;
import episweep.input.text.Spelling;
import episweep.numerics.posterior.MarkovChains.Draws;
import episweep.numerics.profile.Profile;
import episweep.numerics.profile.Profile.End;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** The sentences in which a fit says what should not be relied on. Each is "" if there is nothing to say. */
final class FitNotes {
    /** Residuals are too wide for their noise if their variance is this many times its own, and chance is ruled out. */
    private static final double OVERDISPERSED = 1.5;

    private static final double CHANCE = 0.01;

    /** Neighbouring residuals are correlated above this, if it is also so many standard errors from 0. */
    private static final double CORRELATED = 0.5;

    private static final double STANDARD_ERRORS = 4;

    /** Residuals whose variance is below this share of the noise's do no harm, however they run. */
    private static final double NOTABLE_RESIDUALS = 0.25;

    private static final double HIGHEST_RHAT = 1.05;

    /** Fewer independent draws than this give too rough a 95% range. */
    private static final double FEWEST_EFFECTIVE = 100;

    /** A profile that varies by less than this is level. */
    private static final double LEVEL = 1e-9;

    private FitNotes() {}

    /** Why a profile gives no interval. {@code value} turns its positions into the quantity's values. */
    static String ofProfile(Profile profile, DoubleUnaryOperator value, List<String> unknowns) {
        if (profile.isClosed()) {
            return "";
        }
        double first = profile.points().get(0).value();
        if (profile.partners().isEmpty()
                && profile.points().size() > 1
                && profile.points().stream().allMatch(point -> Math.abs(point.value() - first) < LEVEL)) {
            return "the likelihood does not change with it, so the estimate is arbitrary";
        }
        List<String> parts = new ArrayList<>();
        for (String way : List.of("down", "up")) {
            End end = way.equals("down") ? profile.low() : profile.high();
            String reach = "the data allow it " + way + " to " + Numbers.brief(value.applyAsDouble(end.position()));
            switch (end.ending()) {
                case OWN_BOUND -> parts.add(reach + ", which is as far as the bounds let it go");
                case PARTNERS_BOUND -> parts.add(reach + ", where only another's bound stops it");
                case FAILURE -> parts.add(reach + ", beyond which the model could not be followed");
                case CROSSING -> {}
            }
        }
        if (!profile.partners().isEmpty()) {
            parts.add("it trades against "
                    + list(profile.partners().stream().map(unknowns::get).toList()));
        }
        return String.join("; ", parts);
    }

    static String ofUnidentified(List<Fit.Estimate> estimates) {
        List<String> names = estimates.stream()
                .filter(estimate -> !estimate.isIdentifiable())
                .map(Fit.Estimate::name)
                .toList();
        return names.isEmpty()
                ? ""
                : "the data do not identify " + list(names) + ", so other values fit as well (see estimates.csv)";
    }

    static String ofSearch(int agreeing, int starts) {
        return agreeing > 1
                ? ""
                : "no two of " + starts + " independent starts agree on this optimum, so there may be a better one;"
                        + " narrow the bounds or estimate fewer";
    }

    /** Pearson's χ² test of each series whose dispersion is given. Its degrees of freedom are less its share of the unknowns. */
    static List<String> ofDispersion(FitProblem problem, List<Fitted> fitted) {
        return IntStream.range(0, problem.observed().size())
                .filter(series -> !isEstimated(problem.observed().get(series).dispersion(), problem))
                .mapToObj(series -> {
                    double[] residuals = residuals(fitted, series);
                    double freedom =
                            residuals.length * (1 - (double) problem.unknowns().size() / fitted.size());
                    return ofDispersion(problem.observed().get(series), residuals, freedom);
                })
                .toList();
    }

    private static boolean isEstimated(Expr formula, FitProblem problem) {
        return FormulaDependencies.reached(problem.model(), List.of(formula)).stream()
                .anyMatch(term -> problem.names().contains(term.name()));
    }

    private static String ofDispersion(Observed series, double[] residuals, double freedom) {
        double chiSquared = 0;
        for (double residual : residuals) {
            chiSquared += residual * residual;
        }
        double ratio = chiSquared / freedom;
        if (freedom < 1
                || !(ratio > OVERDISPERSED)
                || (ratio < 100 && Gamma.regularizedGammaQ(freedom / 2, chiSquared / 2) > CHANCE)) {
            return "";
        }
        return Spelling.quoted(series.name()) + " is overdispersed: its variance about the fit is " + rough(ratio)
                + " times what " + series.noise().key() + " noise allows, so the intervals are too narrow; "
                + (series.noise() == Noise.POISSON
                        ? "use negative_binomial noise and estimate its size"
                        : "estimate its " + series.noise().dispersionKey().orElseThrow());
    }

    /** Names the series whose residuals follow their neighbours, as they do when a model has the wrong shape. */
    static String ofCorrelation(FitProblem problem, List<Fitted> fitted) {
        List<String> names = IntStream.range(0, problem.observed().size())
                .filter(series -> isCorrelated(residuals(fitted, series)))
                .mapToObj(
                        series -> Spelling.quoted(problem.observed().get(series).name()))
                .toList();
        return names.isEmpty()
                ? ""
                : "the residuals of " + list(names)
                        + " come in long runs, so the model misses something and the intervals are too narrow";
    }

    private static boolean isCorrelated(double[] residuals) {
        double squares = 0;
        double products = 0;
        for (int k = 0; k < residuals.length; k++) {
            squares += residuals[k] * residuals[k];
            products += k == 0 ? 0 : residuals[k] * residuals[k - 1];
        }
        return squares > NOTABLE_RESIDUALS * residuals.length
                && products / squares > Math.max(CORRELATED, STANDARD_ERRORS / Math.sqrt(residuals.length));
    }

    private static double[] residuals(List<Fitted> fitted, int series) {
        return fitted.stream()
                .filter(one -> one.observation().series() == series)
                .mapToDouble(Fitted::residual)
                .toArray();
    }

    static String ofDraws(Draws draws) {
        if (draws.rhat() > HIGHEST_RHAT) {
            return "the draws have not converged: rhat is " + rough(draws.rhat()) + ", above " + HIGHEST_RHAT
                    + "; narrow the bounds, or hold what the data do not identify";
        }
        return draws.effective() < Math.min(FEWEST_EFFECTIVE, draws.values().size())
                ? "the draws are worth only " + Math.round(draws.effective()) + " independent ones"
                : "";
    }

    private static String rough(double value) {
        return Numbers.brief(
                Double.isFinite(value)
                        ? new BigDecimal(value).round(new MathContext(3)).doubleValue()
                        : value);
    }

    private static String list(List<String> names) {
        int last = names.size() - 1;
        return last == 0 ? names.get(0) : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
