package episweep.epidemics.symbolic.model;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.input.model.Experiment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What a sweep would find at this one point, and the roles of the compartments there. */
public final class NumericalAnalysis {
    public final SymbolicModel model;
    public final CompiledEpidemic dynamics;
    public final PointAnalysis result;
    public final Optional<LongRunVerdict> longRun;
    public final List<Integer> infected;

    /** The infected that lead to new infections. */
    public final List<Integer> spreading;

    /** The compartments that do more than accumulate. */
    public final List<Integer> live;

    /** For the other roles and the conserved totals. It must stay at this point. */
    public final DiseaseFreeState structure;

    public NumericalAnalysis(SymbolicModel model) {
        this.model = model;
        PointEvaluator evaluator = PointEvaluator.of(Experiment.of(model.source, List.of()), 1);
        dynamics = evaluator.dynamics().orElseThrow();
        PointResult point = evaluator.evaluate();
        result = point.analysis().orElseThrow();
        longRun = point.longRun();
        infected = Arrays.stream(dynamics.epidemic().infected()).boxed().toList();
        structure = newDiseaseFreeState();
        spreading = structure.spreading();
        live = structure.live();
    }

    /** One that starts at this point, and that the caller may move to others. */
    public DiseaseFreeState newDiseaseFreeState() {
        DiseaseFreeState diseaseFree = new DiseaseFreeState(dynamics);
        diseaseFree.reproductionNumber(model.point.parameters(), model.point.initial());
        return diseaseFree;
    }

    /** The conserved totals that were found in floating point, but for those that count what a delay holds in transit. */
    public List<LinearConstraint> conservationLaws() {
        return structure.liveTotals().stream()
                .filter(total -> !total.isDelayed())
                .map(total -> new LinearConstraint(
                        Lists.tabulate(model.size(), i -> Rational.of(total.weight(i))),
                        true,
                        Rational.of(total.of(model.point.initial()))))
                .toList();
    }
}
