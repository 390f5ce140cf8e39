package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Takes out forcing that a fixed parameter switches off, as an amplitude of 0 does. Such rates do not depend on t. */
final class IdleForcing {
    private final Model model;
    private final Map<String, Double> defaults;
    private final Set<String> fixed = new HashSet<>();

    private IdleForcing(Model model, Collection<String> varied) {
        this.model = model;
        defaults = model.defaults();
        Set<String> changing = new HashSet<>(varied);
        model.events().forEach(event -> event.set().forEach(target -> changing.add(target.name())));
        for (Model.Parameter parameter : model.parameters()) {
            if (!changing.contains(parameter.name())
                    && fixed.containsAll(parameter.value().symbols())) {
                fixed.add(parameter.name());
            }
        }
    }

    /** The model without it, for as long as only the {@code varied} names change. */
    static Model removed(Model model, Collection<String> varied) {
        IdleForcing idle = new IdleForcing(model, varied);
        Model.Infection infection = model.infection();
        return new Model(
                model.heading(),
                model.compartments(),
                model.parameters(),
                model.definitions(),
                model.flows().stream()
                        .map(flow -> new Model.Flow(flow.from(), flow.to(), idle.removed(flow.rate())))
                        .toList(),
                idle.removed(model.equations()),
                model.events(),
                new Model.Infection(
                        infection.infected(),
                        infection.counted(),
                        idle.removed(infection.newInfections()),
                        infection.diseaseFree(),
                        infection.where()));
    }

    private List<Model.Assignment> removed(List<Model.Assignment> assignments) {
        return assignments.stream()
                .map(one -> new Model.Assignment(one.name(), removed(one.value())))
                .toList();
    }

    private Expr removed(Expr formula) {
        List<Expr> roots = List.of(model.inline(formula));
        Set<Expr> timed = Expr.containing(roots, Expr.TIME::equals);
        Set<Expr> changing = Expr.containing(
                roots, node -> node.op() == Op.TIME || (node.op() == Op.SYMBOL && !fixed.contains(node.name())));
        return Expr.rewrite(roots, (Expr node, List<Expr> parts) -> {
                    if (!timed.contains(node)) {
                        return node;
                    } else if (node.op() == Op.IF && !changing.contains(node.arg(0))) {
                        return parts.get(value(node.arg(0)) != 0 ? 1 : 2);
                    }
                    boolean zero = node.op() == Op.MULTIPLY
                            && node.args().stream().anyMatch(arg -> !changing.contains(arg) && value(arg) == 0);
                    return zero ? Expr.ZERO : node.with(parts);
                })
                .get(0);
    }

    private double value(Expr formula) {
        return formula.evaluate(0, name -> Objects.requireNonNull(defaults.get(name)));
    }
}
