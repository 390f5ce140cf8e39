package episweep.epidemics.fit;

import episweep.epidemics.fit.NoiseDensity.Terms;
import episweep.epidemics.fit.ObservedModel.Place;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.input.fit.FitProblem.Dataset;
import episweep.input.fit.FitProblem.Observation;
import episweep.input.text.Numbers;
import episweep.input.text.Spelling;
import episweep.numerics.optimize.Objective;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The negative log-likelihood of one dataset. Its outputs are each observation's mean, and then each one's dispersion. */
final class Likelihood implements Objective {
    private final ObservedModel model;
    private final Dataset dataset;
    private final double toleranceFactor;
    private final SharedThreads threads;
    private final Place[] places;
    private final NoiseDensity[] densities;
    private final int count;

    Likelihood(ObservedModel model, Dataset dataset, double toleranceFactor, SharedThreads threads) {
        this.model = model;
        this.dataset = dataset;
        this.toleranceFactor = toleranceFactor;
        this.threads = threads;
        count = dataset.observations().size();
        places = dataset.observations().stream().map(model::place).toArray(Place[]::new);
        densities = IntStream.range(0, count)
                .mapToObj(i -> new NoiseDensity(
                        places[i].series().noise(),
                        dataset.observations().get(i).value()))
                .toArray(NoiseDensity[]::new);
    }

    @Override
    public List<Optional<double[]>> outputs(List<double[]> points) {
        return threads.map(points, this::outputsOfBlock);
    }

    private List<Optional<double[]>> outputsOfBlock(List<double[]> points) {
        List<double[]> whole = points.stream()
                .map(unknowns -> ObservedModel.point(dataset, unknowns))
                .toList();
        return model.runs.at(whole, toleranceFactor).stream().map(this::read).toList();
    }

    private Optional<double[]> read(List<Snapshot> run) {
        if (run.isEmpty()) {
            return Optional.empty();
        }
        double[] outputs = new double[2 * count];
        for (int i = 0; i < count; i++) {
            outputs[i] = places[i].meanIn(run);
            outputs[count + i] = places[i].dispersionIn(run);
            if (!Double.isFinite(outputs[i] + outputs[count + i])) {
                return Optional.empty();
            }
        }
        return Optional.of(outputs);
    }

    @Override
    public Loss loss(double[] outputs) {
        double[] slopes = new double[outputs.length];
        double[] weights = new double[outputs.length];
        double value = 0;
        for (int i = 0; i < count; i++) {
            Terms terms = densities[i].at(outputs[i], outputs[count + i]);
            value += terms.value();
            slopes[i] = terms.meanSlope();
            weights[i] = terms.meanWeight();
            slopes[count + i] = terms.dispersionSlope();
            weights[count + i] = terms.dispersionWeight();
        }
        return new Loss(value, slopes, weights);
    }

    /** Each observation beside what the model says of it, at a point that has a likelihood. */
    List<Fit.Fitted> fitted(double[] unknowns) {
        double[] outputs = outputs(List.of(unknowns)).get(0).orElseThrow();
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    NoiseDensity.Band band = densities[i].band(outputs[i], outputs[count + i]);
                    double residual = densities[i].residual(outputs[i], outputs[count + i]);
                    return new Fit.Fitted(dataset.observations().get(i), outputs[i], band.low(), band.high(), residual);
                })
                .toList();
    }

    /** Why a point has no likelihood. */
    String fault(double[] unknowns) {
        double[] point = ObservedModel.point(dataset, unknowns);
        List<Snapshot> run = model.runs.at(List.of(point), toleranceFactor).get(0);
        for (int i = 0; i < count && !run.isEmpty(); i++) {
            double mean = places[i].meanIn(run);
            double dispersion = places[i].dispersionIn(run);
            if (!Double.isFinite(densities[i].at(mean, dispersion).value())) {
                Observation observation = dataset.observations().get(i);
                String where =
                        Spelling.quoted(places[i].series().name()) + " at t = " + Numbers.brief(observation.time());
                return dispersion > 0
                        ? "the model gives " + Numbers.brief(mean) + " for " + where + ", where the data have "
                                + Numbers.brief(observation.value())
                        : "the " + places[i].series().noise().dispersionKey().orElseThrow() + " of " + where + " is "
                                + Numbers.brief(dispersion);
            }
        }
        return run.isEmpty() ? model.runs.fault(point) : "the log-likelihood overflows";
    }
}
