package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.regime.PointAnalysis;
import episweep.input.model.Experiment;
import java.util.List;

/** The numerical analysis that a sweep would make of this one point. */
record NumericalAnalysis(
        Setting setting,
        CompiledEpidemic dynamics,
        PointAnalysis portrait,
        List<Integer> live,
        List<ConservedTotal> totals) {
    static NumericalAnalysis of(Setting setting) {
        PointEvaluator evaluator = PointEvaluator.of(Experiment.of(setting.model, List.of()), 1);
        CompiledEpidemic dynamics = evaluator.dynamics().orElseThrow();
        DiseaseFreeState calm = new DiseaseFreeState(dynamics);
        calm.reproductionNumber(setting.start.parameters(), setting.start.initial());
        return new NumericalAnalysis(
                setting, dynamics, evaluator.evaluate().analysis().orElseThrow(), calm.live(), calm.liveTotals());
    }

    /** A new one, at this point. */
    DiseaseFreeState calm() {
        DiseaseFreeState calm = new DiseaseFreeState(dynamics);
        calm.reproductionNumber(setting.start.parameters(), setting.start.initial());
        return calm;
    }
}
