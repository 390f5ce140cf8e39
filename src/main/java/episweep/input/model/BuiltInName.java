package episweep.input.model;

import episweep.input.expression.Expr;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A name that a measured formula may use without declaring it. A model's own name of that spelling hides it. */
public enum BuiltInName {
    /** The rate that {@code total_infections} integrates. */
    NEW_INFECTIONS,
    /** What {@code r_initial} would be at the present state and time. */
    R_EFFECTIVE;

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Expr symbol() {
        return Expr.symbol(key());
    }

    /** Whether any of these formulas of a model uses it. */
    public boolean isIn(List<Expr> formulas, Model model) {
        return Expr.postOrder(formulas).contains(symbol())
                && !model.scope().names().contains(key());
    }

    static List<String> keys() {
        return Arrays.stream(values()).map(BuiltInName::key).toList();
    }

    /** Refuses a formula that uses one, if the model does not say who is infected. */
    public static void check(Expr formula, Model model, Location where) {
        for (BuiltInName name : values()) {
            if (model.infection().infected().isEmpty() && name.isIn(List.of(formula), model)) {
                throw new InputException(
                        where,
                        "\"" + name.key() + "\" needs \"infected\"",
                        "list the model's infected compartments: infected: [I]");
            }
        }
    }
}
