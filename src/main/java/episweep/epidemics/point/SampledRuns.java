package episweep.epidemics.point;

import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.input.model.Experiment;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.solver.Integrators;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * An experiment's samples and nothing else, for a search that makes thousands of runs. Unlike {@link PointEvaluator} it
 * never repeats a run more tightly, which would make the samples jump between neighbouring points. Its caller checks the
 * tolerance once, where the search ends. Threads may share it.
 */
public final class SampledRuns {
    private final Parameterization parameterization;
    private final Measurements measurements;
    private final FailureDiagnosis diagnosis;
    private final Integrator integrator;

    /** About {@code runs} runs will be made, which changes only the speed. */
    public SampledRuns(Experiment experiment, long runs) {
        parameterization = new Parameterization(experiment);
        measurements = new Measurements(experiment, new OdeFormulation(experiment, Optional.empty()), Optional.empty());
        diagnosis = measurements.diagnosis();
        integrator = Integrators.of(measurements.problem, runs);
    }

    /** The samples of each point's run, with both tolerances multiplied by a factor; none if it has a {@link #fault}. */
    public List<List<Snapshot>> at(List<double[]> values, double toleranceFactor) {
        List<ParameterPoint> points = values.stream().map(parameterization::at).toList();
        Iterator<Solution> solutions = integrator
                .solve(
                        points.stream()
                                .filter(point -> point.fault().isEmpty())
                                .map(ParameterPoint::start)
                                .toList(),
                        toleranceFactor)
                .iterator();
        return points.stream()
                .map(point -> point.fault().isEmpty() ? samples(solutions.next()) : List.<Snapshot>of())
                .toList();
    }

    private List<Snapshot> samples(Solution run) {
        return run.failure().isEmpty() && Double.isNaN(run.underflowTime()) ? measurements.trajectory(run) : List.of();
    }

    /** Why a point has no samples. */
    public String fault(double[] values) {
        ParameterPoint point = parameterization.at(values);
        return !point.fault().isEmpty()
                ? point.fault()
                : integrator
                        .solve(List.of(point.start()))
                        .get(0)
                        .failure()
                        .map(diagnosis::of)
                        .orElse("a compartment falls below 1e-280 and cannot be followed");
    }
}
