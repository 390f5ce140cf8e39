package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.Reaction;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** An SBML file's reactions as random events. Its flows would not do, since 2 P → P2 is two flows that happen together. */
public final class DiscreteReactions {
    private final List<Written> written = new ArrayList<>();
    private final List<String> continuous = new ArrayList<>();

    /** A reaction, or one direction of it, with a formula for what it adds to each species. */
    private record Written(String id, Expr rate, Map<String, Expr> changes) {}

    void add(String id, Expr rate, Map<String, Expr> changes) {
        written.add(new Written(id, rate, changes));
    }

    /** Adds a reaction whose law is a forward rate less a backward one. */
    void addBothWays(String id, Expr law, Map<String, Expr> changes) {
        Map<String, Expr> reversed = new LinkedHashMap<>();
        changes.forEach((species, amount) -> reversed.put(species, amount.negated()));
        add(id, law.arg(0), changes);
        add(id, law.arg(1), reversed);
    }

    /** Notes that a rate rule changes this quantity. */
    void addContinuous(String id) {
        continuous.add(id);
    }

    /** The events of the file's model, with any settings applied, in runs that vary these names. */
    public List<Reaction> of(Model model, Collection<String> varied, Location where) {
        if (!continuous.isEmpty()) {
            throw new InputException(
                    where,
                    "\"" + continuous.get(0)
                            + "\" changes continuously, by a rate rule, so the model cannot be run with chance",
                    "write its change as reactions");
        }
        Set<String> changing = Model.Event.targets(model.events());
        changing.addAll(varied);
        Map<String, Double> defaults = model.defaults();
        List<Reaction> reactions = new ArrayList<>();
        for (Written reaction : written) {
            List<Reaction.Change> changes = new ArrayList<>();
            reaction.changes.forEach((species, formula) -> {
                boolean fixed = defaults.keySet().containsAll(formula.symbols())
                        && !formula.contains(Expr.TIME::equals)
                        && !FormulaDependencies.dependents(
                                        model, List.of(formula), node -> changing.contains(node.name()))
                                .contains(formula);
                double amount =
                        fixed ? formula.evaluate(0, name -> Objects.requireNonNull(defaults.get(name))) : Double.NaN;
                if (amount != Math.rint(amount) || Math.abs(amount) > Reaction.MOST_MOVED) {
                    throw new InputException(
                            where,
                            "the reaction \"" + reaction.id + "\" does not change \"" + species
                                    + "\" by a fixed whole number, so it cannot be a random event",
                            "give it a whole stoichiometry");
                } else if (amount != 0) {
                    changes.add(new Reaction.Change(species, (int) amount));
                }
            });
            reactions.add(new Reaction(reaction.rate, List.copyOf(changes)));
        }
        return List.copyOf(reactions);
    }
}
