package episweep.epidemics.fit;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.fit.Fit.Estimate;
import episweep.epidemics.fit.Fit.Fitted;
import episweep.epidemics.fit.Fit.ProfilePoint;
import episweep.epidemics.regime.Notes;
import episweep.input.fit.FitProblem;
import episweep.input.fit.FitProblem.Dataset;
import episweep.input.fit.FitProblem.Unknown;
import episweep.input.model.Model;
import episweep.numerics.optimize.GlobalSearch;
import episweep.numerics.optimize.Minimum;
import episweep.numerics.optimize.SearchBox;
import episweep.numerics.posterior.MarkovChains;
import episweep.numerics.posterior.MarkovChains.Draws;
import episweep.numerics.profile.Profile;
import episweep.numerics.profile.ProfileSearch;
import episweep.numerics.profile.ProfiledQuantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A fit, compiled into a pure function from the number of a dataset to what it shows. Threads may share it. */
public final class Fitter {
    private static final double TIGHTENING = 0.01;
    private static final double TIGHTEST = 0.5e-14;

    /** The fit is made again more tightly if that changes the log-likelihood at the estimates by more than this. */
    private static final double SOLVERS_ERROR = 0.002;

    private final FitProblem problem;
    private final ObservedModel model;
    private final Optional<ReproductionAtEstimates> reproduction;
    private final SearchBox box;
    private final double[] guess;
    private final SharedThreads threads;

    /** The fits use this many threads between them, which changes no result. */
    public Fitter(FitProblem problem, int threads) {
        this.problem = problem;
        this.threads = new SharedThreads(threads);
        model = new ObservedModel(problem);
        reproduction = ReproductionAtEstimates.of(problem.model(), model.varied());
        box = new SearchBox(
                problem.unknowns().stream().mapToDouble(Unknown::low).toArray(),
                problem.unknowns().stream().mapToDouble(Unknown::high).toArray());
        guess = box.coordinates(ordinaryValues());
    }

    /** The model's own values of the unknowns, brought within their bounds. They are one start among many. */
    private double[] ordinaryValues() {
        Model own = problem.model();
        ParameterPoint point = new Parameterization(own, List.of()).at();
        return problem.unknowns().stream()
                .mapToDouble(unknown -> {
                    int parameter = own.parameterNames().indexOf(unknown.name());
                    int compartment = own.compartmentNames().indexOf(unknown.name());
                    double value = parameter >= 0 ? point.parameters()[parameter] : point.initial()[compartment];
                    return value > unknown.low() ? Math.min(value, unknown.high()) : unknown.low();
                })
                .toArray();
    }

    /** Makes the fits in hand throw a {@link java.util.concurrent.CancellationException} soon. */
    public void stop() {
        threads.stop();
    }

    public Fit fit(int dataset) {
        return threads.occupy(() -> fit(problem.datasets().get(dataset), 1));
    }

    private Fit fit(Dataset dataset, double toleranceFactor) {
        Likelihood likelihood = new Likelihood(model, dataset, toleranceFactor, threads);
        GlobalSearch search = new GlobalSearch(likelihood, box, List.of(guess), problem.seed());
        if (search.minima().isEmpty()) {
            return failed(dataset, likelihood);
        }
        Minimum best = search.minima().get(0);
        double tighter = TIGHTENING * toleranceFactor;
        double recomputed =
                new Likelihood(model, dataset, tighter, threads).values(List.of(box.values(best.point())))[0];
        boolean accurate = Math.abs(recomputed - best.value()) <= SOLVERS_ERROR;
        if (!accurate && Double.isFinite(recomputed) && TIGHTENING * tighter * model.tolerance > TIGHTEST) {
            return fit(dataset, tighter);
        }
        List<ProfiledQuantity> quantities = quantities(dataset, best);
        ProfileSearch profiles = new ProfileSearch(likelihood, box, quantities, search.minima());
        Minimum optimum = profiles.optimum();
        List<Estimate> estimates = IntStream.range(0, quantities.size())
                .mapToObj(index -> estimate(index, profiles.profile(index)))
                .toList();
        List<Fitted> fitted = likelihood.fitted(box.values(optimum.point()));
        Optional<Draws> draws = problem.draws() == 0
                ? Optional.empty()
                : Optional.of(
                        new MarkovChains(likelihood, box, profiles.plausible(), problem.seed()).draw(problem.draws()));
        int agreeing = profiles.isSettled() ? search.agreeing(optimum.value()) : 0;
        Notes notes = new Notes();
        notes.add(FitNotes.ofSearch(agreeing, search.starts()));
        notes.add(accurate ? "" : "the likelihood keeps changing with the solver's tolerance; fit a shorter time");
        notes.add(FitNotes.ofUnidentified(estimates));
        FitNotes.ofDispersion(problem, fitted).forEach(notes::add);
        notes.add(FitNotes.ofCorrelation(problem, fitted));
        draws.map(FitNotes::ofDraws).ifPresent(notes::add);
        dataset.remarks().forEach(notes::add);
        double aic = 2 * (box.size() + optimum.value());
        return new Fit(-optimum.value(), aic, agreeing > 1 && accurate, estimates, fitted, draws, notes.text());
    }

    /** Each unknown, and then R0 if there is one at this point. */
    private List<ProfiledQuantity> quantities(Dataset dataset, Minimum best) {
        List<ProfiledQuantity> quantities = new ArrayList<>();
        IntStream.range(0, box.size()).forEach(axis -> quantities.add(new ProfiledQuantity.Coordinate(box, axis)));
        reproduction
                .map(r0 -> new ProfiledQuantity.Derived(box, r0.scaled(dataset)))
                .filter(r0 -> Double.isFinite(r0.at(best.point())))
                .ifPresent(quantities::add);
        return quantities;
    }

    private Estimate estimate(int index, Profile profile) {
        boolean derived = index == box.size();
        String name = derived ? ReproductionAtEstimates.NAME : problem.names().get(index);
        DoubleUnaryOperator value =
                derived ? ReproductionAtEstimates::unscaled : position -> box.value(index, position);
        double estimate = value.applyAsDouble(profile.estimate());
        if (derived && profile.points().size() == 1) {
            return new Estimate(
                    name,
                    estimate,
                    Double.NaN,
                    Double.NaN,
                    List.of(),
                    "it depends on nothing that is estimated, so the data say nothing of it");
        }
        return new Estimate(
                name,
                estimate,
                profile.low().isClosed() ? value.applyAsDouble(profile.low().position()) : Double.NaN,
                profile.high().isClosed() ? value.applyAsDouble(profile.high().position()) : Double.NaN,
                profile.points().stream()
                        .map(point -> new ProfilePoint(value.applyAsDouble(point.position()), -point.value()))
                        .toList(),
                FitNotes.ofProfile(profile, value, problem.names()));
    }

    private Fit failed(Dataset dataset, Likelihood likelihood) {
        double none = Double.NaN;
        return new Fit(
                none,
                none,
                false,
                problem.names().stream()
                        .map(name -> new Estimate(name, none, none, none, List.of(), "the fit failed"))
                        .toList(),
                dataset.observations().stream()
                        .map(observation -> new Fitted(observation, none, none, none, none))
                        .toList(),
                Optional.empty(),
                "the fit failed, since no point that was tried has a likelihood: at the model's own values, "
                        + likelihood.fault(box.values(guess)));
    }
}
