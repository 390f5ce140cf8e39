package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.sbml.document.XmlElement;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A named number of the model that is being built. Reading the file fills it in. */
final class Quantity {
    enum Role {
        /** Has its {@link #start}, until an event gives it another value. */
        VALUE,
        /** Goes from its {@link #start} by reactions, a rate rule or events. */
        STATE,
        /** Equals its {@link #formula} at all times. */
        RULE
    }

    final String name;
    final XmlElement source;
    Role role = Role.VALUE;
    String about = "";

    /** The value at time 0, in any quantities; null if the file gives none. */
    @Nullable
    Expr start;

    /** A rule's value, or a state's rate rule. */
    @Nullable
    Expr formula;

    Quantity(String name, XmlElement source) {
        this.name = name;
        this.source = source;
    }

    Expr symbol() {
        return Expr.symbol(name);
    }

    void defineAs(Expr rule) {
        role = Role.RULE;
        formula = rule;
    }

    boolean hasValue() {
        return role == Role.RULE || start != null;
    }

    boolean isConstant() {
        return source.flag("constant", !source.is("species") && !source.isLevel3());
    }

    /** The attribute that gives the value at time 0. */
    String startAttribute() {
        return switch (source.name()) {
            case "compartment" -> "size";
            case "species" -> "initialAmount";
            case "speciesReference" -> "stoichiometry";
            default -> "value";
        };
    }

    /** The rule, or else the starting value. */
    Expr value() {
        if (role == Role.RULE) {
            return Objects.requireNonNull(formula);
        }
        if (start == null) {
            throw source.fault("\"" + name + "\" has no value at the start", "give it a \"" + startAttribute() + "\"");
        }
        return start;
    }
}
