package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * How a model is run with chance.
 *
 * @param replicates how many runs each point has
 * @param reactions the random events, if they are not the model's flows
 */
public record Stochastic(long replicates, long seed, Method method, List<Reaction> reactions, Location where) {
    public static final long DEFAULT_SEED = 1;

    /** What to do about initial values that are shares. */
    public static final String GIVE_COUNTS =
            "give numbers of people, as in S: 0.99*N with N: 10000, and divide the rates " + "of infection by N";

    /** Whether events happen singly, or many in a step where the counts are large. */
    public enum Method {
        EXACT,
        LEAP;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        public static List<String> keys() {
            return Arrays.stream(values()).map(Method::key).toList();
        }
    }

    /** The random events of this model. */
    public List<Reaction> reactionsOf(Model model) {
        return reactions.isEmpty() ? model.flows().stream().map(Reaction::of).toList() : reactions;
    }

    /** Whether initial values look like shares of a population: none is above 1, and some lie between 0 and 1. */
    public static boolean areShares(double[] initial) {
        return Arrays.stream(initial).allMatch(value -> value <= 1)
                && Arrays.stream(initial).anyMatch(value -> value > 0 && value < 1);
    }

    /** Refuses a model that cannot be run with chance, while these formulas are measured. */
    public void check(Model model, List<Expr> measured) {
        if (reactionsOf(model).isEmpty()) {
            throw new InputException(
                    where,
                    "a model of equations cannot be run with chance, because they do not say which changes happen together",
                    "write it with flows, as in S -> I: beta*S*I/N");
        }
        if (!FormulaDependencies.delays(model).isEmpty()
                || measured.stream().anyMatch(formula -> formula.uses(Op.DELAY))) {
            throw new InputException(
                    where,
                    "a model with delays cannot be run with chance",
                    "a chain of compartments can stand for a delay");
        }
    }
}
