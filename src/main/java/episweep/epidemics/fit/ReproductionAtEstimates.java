package episweep.epidemics.fit;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.input.fit.FitProblem.Dataset;
import episweep.input.model.Model;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** R0 as a function of a fit's unknowns, on the scale on which it is profiled. Threads may share it. */
final class ReproductionAtEstimates {
    static final String NAME = "r0";

    /** The scale is log(R0 + this), so that an R0 of 0 has a place on it. */
    private static final double SHIFT = 1e-4;

    private final CompiledEpidemic dynamics;
    private final Parameterization parameterization;

    private ReproductionAtEstimates(Epidemic epidemic, List<String> varied) {
        dynamics = new CompiledEpidemic(epidemic);
        parameterization = new Parameterization(epidemic.model, varied);
    }

    /** Empty if the model has no R0 at any point, or if an unknown has taken its name. */
    static Optional<ReproductionAtEstimates> of(Model model, List<String> varied) {
        return model.infection().infected().isEmpty() || varied.contains(NAME)
                ? Optional.empty()
                : Optional.of(Epidemic.of(model, varied))
                        .filter(epidemic -> !epidemic.dependsOnTime())
                        .map(epidemic -> new ReproductionAtEstimates(epidemic, varied));
    }

    /** The function for one thread. It is NaN where there is no R0. */
    ToDoubleFunction<double[]> scaled(Dataset dataset) {
        PointAnalyzer analyzer = new PointAnalyzer(dynamics);
        return unknowns -> {
            ParameterPoint point = parameterization.at(ObservedModel.point(dataset, unknowns));
            return StrictMath.log(analyzer.r0(point.parameters(), point.initial()) + SHIFT);
        };
    }

    static double unscaled(double position) {
        return Math.max(0, StrictMath.exp(position) - SHIFT);
    }
}
