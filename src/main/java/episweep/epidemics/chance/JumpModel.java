package episweep.epidemics.chance;

import episweep.epidemics.dynamics.OdeFormulation;
import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Reaction;
import episweep.input.text.Numbers;
import episweep.numerics.integrate.Failure;
import episweep.numerics.jump.Jump;
import episweep.numerics.jump.simulation.JumpSimulator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A model's reactions as the jumps of a process, and that process's failures in the model's words. */
final class JumpModel {
    final List<Jump> jumps;

    private final Model model;
    private final List<Reaction> reactions;

    JumpModel(OdeFormulation formulation, List<Reaction> reactions) {
        this.reactions = reactions;
        model = formulation.model;
        List<String> names = model.compartmentNames();
        List<Expr> rates =
                formulation.inlined(reactions.stream().map(Reaction::rate).toList());
        jumps = IntStream.range(0, rates.size())
                .mapToObj(j -> new Jump(
                        rates.get(j),
                        reactions.get(j).changes().stream()
                                .map(change -> new Jump.Change(names.indexOf(change.compartment()), change.amount()))
                                .toList()))
                .toList();
    }

    /** Says why a replicate failed. */
    String explain(Failure failure) {
        String when = " at t = " + Numbers.brief(failure.time());
        int culprit = failure.culprit();
        return switch (failure.kind()) {
            case NOT_FINITE -> compartment(culprit) + " is not finite, or too large to count," + when;
            case NEGATIVE -> "an event drives " + compartment(culprit) + " below zero" + when;
            case RATE_NOT_FINITE -> "the rate of " + arrow(reactions.get(culprit)) + " is not finite" + when;
            case STEP_BUDGET ->
                String.format(Locale.ROOT, "the budget of %,d steps is spent", JumpSimulator.STEP_BUDGET) + when
                        + "; try a shorter time, or method: leap if the counts are large";
            case ENDLESS_EVENTS -> "event " + (culprit + 1) + " fires without end" + when;
            case BAD_EVENT_TIME -> "the time or period of event " + (culprit + 1) + " is unusable" + when;
            case UNRESOLVED_FORCING -> "a condition on t changes too often to be followed" + when;
            default -> throw new IllegalStateException("a jump process cannot fail as " + failure.kind());
        };
    }

    private String compartment(int index) {
        return "\"" + model.compartments().get(index).name() + "\"";
    }

    private static String arrow(Reaction reaction) {
        return "\"" + (side(reaction, -1) + " -> " + side(reaction, 1)).strip() + "\"";
    }

    private static String side(Reaction reaction, int sign) {
        return reaction.changes().stream()
                .filter(change -> change.amount() * sign > 0)
                .map(change -> (change.amount() == sign ? "" : change.amount() * sign + " ") + change.compartment())
                .collect(Collectors.joining(" + "));
    }
}
