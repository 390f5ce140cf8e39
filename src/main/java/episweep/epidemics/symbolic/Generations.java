package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.symbolic.SymbolicAnalysis.Entry;
import episweep.epidemics.symbolic.SymbolicAnalysis.Reproduction;
import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.numerics.linear.Lu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/** Sets out the next-generation method: F, V, F·V⁻¹ and R0. */
final class Generations {
    private final DiseaseFreeLinearization outset;
    private final Setting setting;
    private final CompiledEpidemic dynamics;
    private final double r0;

    Generations(DiseaseFreeLinearization outset, CompiledEpidemic dynamics, double r0) {
        this.outset = outset;
        this.dynamics = dynamics;
        this.r0 = r0;
        setting = outset.setting;
    }

    Reproduction describe(Optional<Expr> formula, boolean factored) {
        return new Reproduction(
                r0,
                formula,
                outset.infected.stream().map(setting::name).toList(),
                entries(outset.newInfections, factored),
                entries(outset.transitions, factored),
                outset.turnover(0)
                        .filter(lu -> !Double.isNaN(r0))
                        .map(this::nextGeneration)
                        .orElse(List.of()));
    }

    /** In the parameters alone if that can be done, and else with compartments for their disease-free values. */
    Optional<Expr> formula(Optional<List<Expr>> diseaseFree) {
        Map<Expr, Expr> values = new HashMap<>();
        diseaseFree.ifPresent(formulas ->
                Matrices.indices(formulas.size()).forEach(i -> values.put(setting.state.get(i), formulas.get(i))));
        return diseaseFree
                .flatMap(unused -> Budget.within(() -> SpectralRadius.of(outset, values)))
                .filter(formula -> holdsHere(formula) && holdsNearby(formula))
                .or(() -> SpectralRadius.of(outset, Map.of()).filter(this::holdsHere));
    }

    private boolean holdsHere(Expr formula) {
        return Setting.agree(setting.value(formula, outset.state), r0, 1);
    }

    /**
     * The weights of a conserved total are known only as numbers, which may hide a parameter. Equal parameters move
     * together, for births that balance deaths must go on doing so.
     */
    private boolean holdsNearby(Expr formula) {
        List<Model.Parameter> independent = setting.model.parameters().stream()
                .filter(parameter -> parameter.value().symbols().isEmpty())
                .toList();
        ParameterPoint start = new Parameterization(
                        setting.model,
                        independent.stream().map(Model.Parameter::name).toList())
                .at(independent.stream()
                        .mapToDouble(parameter -> setting.value(parameter.value(), outset.state))
                        .map(value -> value * new SplittableRandom(Double.hashCode(value)).nextDouble(0.99, 1))
                        .toArray());
        double expected = new DiseaseFreeState(dynamics).reproductionNumber(start.parameters(), start.initial());
        return Double.isNaN(expected)
                || Setting.agree(new Setting(setting.model, start).value(formula, outset.state), expected, 1);
    }

    private List<Entry> entries(List<List<Expr>> matrix, boolean factored) {
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; i < matrix.size(); i++) {
            for (int j = 0; j < matrix.size(); j++) {
                Expr raw = matrix.get(i).get(j);
                Expr entry = factored && !raw.is(0)
                        ? setting.factored(raw, outset.state).orElse(raw)
                        : raw;
                if (!entry.is(0)) {
                    entries.add(new Entry(
                            setting.name(outset.infected.get(i)),
                            setting.name(outset.infected.get(j)),
                            setting.value(raw, outset.state),
                            Optional.of(entry)));
                }
            }
        }
        return entries;
    }

    private List<Entry> nextGeneration(Lu turnover) {
        List<Entry> entries = new ArrayList<>();
        for (int i : outset.infected) {
            double[] row = outset.spreading.stream()
                    .mapToDouble(j -> outset.value(outset.newInfections, i, j))
                    .toArray();
            if (Arrays.stream(row).anyMatch(entry -> entry != 0)) {
                turnover.solve(row);
            }
            for (int k = 0; k < row.length; k++) {
                if (row[k] != 0) {
                    entries.add(new Entry(
                            setting.name(i), setting.name(outset.spreading.get(k)), row[k], Optional.empty()));
                }
            }
        }
        return entries;
    }
}
