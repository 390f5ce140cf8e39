package episweep.epidemics.symbolic.reproduction;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.symbolic.algebra.Elimination;
import episweep.epidemics.symbolic.algebra.FactoredForm;
import episweep.epidemics.symbolic.algebra.FunctionField;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.input.expression.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The disease-free equilibrium as formulas of the parameters. */
public final class DiseaseFreeFormulas {
    private DiseaseFreeFormulas() {}

    /** A formula for every compartment, if the model gives them or this equilibrium is rational in the parameters. */
    public static Optional<List<Expr>> of(NumericalAnalysis numerical, double[] equilibrium) {
        SymbolicModel model = numerical.model;
        Map<String, Expr> given = new HashMap<>();
        model.source.infection().diseaseFree().forEach(each -> given.put(each.name(), each.value()));
        if (!given.isEmpty()) {
            return Optional.of(Lists.tabulate(model.size(), i -> given.getOrDefault(model.name(i), Expr.ZERO)));
        }
        List<Expr> start = startWithoutInfected(numerical, equilibrium);
        List<Integer> settling = numerical.structure.settling();
        List<Expr> equations = equations(numerical, start, equilibrium);
        FunctionField field = model.field(equations);
        List<Integer> unknowns = settling.stream()
                .map(model.state::get)
                .map(field.variables::indexOf)
                .toList();
        boolean rational = field.variables.stream()
                .noneMatch(variable -> !variable.args().isEmpty() && variable.contains(model.state::contains));
        if (!rational || unknowns.contains(-1)) {
            return Optional.empty();
        }
        double[] root = model.values(field.variables, equilibrium);
        FactoredForm form = new FactoredForm(field, root);
        double scale = Arrays.stream(equilibrium).map(Math::abs).sum();
        return new Elimination(unknowns, root)
                .solve(field.read(equations))
                .map(solved -> Lists.tabulate(
                        model.size(),
                        i -> settling.contains(i)
                                ? form.write(solved.get(settling.indexOf(i)))
                                : model.factored(start.get(i), equilibrium).orElse(start.get(i))))
                .filter(formulas -> IntStream.range(0, model.size())
                        .allMatch(i ->
                                SymbolicModel.agree(model.value(formulas.get(i), equilibrium), equilibrium[i], scale)));
    }

    /**
     * What is 0 at the equilibrium: the rate of each compartment that comes to rest, with the others at their starting
     * values. A conserved total makes one rate redundant, and the total's change since the start takes its place.
     */
    private static List<Expr> equations(NumericalAnalysis numerical, List<Expr> start, double[] equilibrium) {
        List<Expr> state = numerical.model.state;
        List<Integer> settling = numerical.structure.settling();
        List<Expr> rates = new ArrayList<>(
                Epidemic.withoutDelays(numerical.dynamics.epidemic().rates()));
        for (ConservedTotal total : numerical.structure.totals()) {
            Stream<Expr> changes =
                    settling.stream().map(i -> state.get(i).minus(start.get(i)).times(total.weight(i)));
            rates.set(total.keeper(), Expr.sum(changes.toList()));
        }
        Map<Expr, Expr> fixed = new HashMap<>();
        Lists.indices(state.size(), i -> !settling.contains(i)).forEach(i -> fixed.put(state.get(i), start.get(i)));
        return numerical.model.substitute(Lists.map(settling, rates::get), fixed, equilibrium);
    }

    /** The initial values, with the infected returned to the compartments that they come from, in proportion. */
    private static List<Expr> startWithoutInfected(NumericalAnalysis numerical, double[] equilibrium) {
        List<Expr> initial = numerical.model.initialFormulas();
        List<Expr> start = new ArrayList<>(initial);
        for (int i : numerical.infected) {
            start.set(i, Expr.ZERO);
            List<Integer> origins = numerical.structure.homes(i);
            Expr sum = Expr.sum(Lists.map(origins, initial::get));
            boolean shared = origins.size() > 1 && numerical.model.value(sum, equilibrium) > 0;
            for (int origin : shared ? origins : origins.stream().limit(1).toList()) {
                Expr share = shared ? initial.get(origin).over(sum) : Expr.ONE;
                start.set(origin, start.get(origin).plus(initial.get(i).times(share)));
            }
        }
        return start;
    }
}
