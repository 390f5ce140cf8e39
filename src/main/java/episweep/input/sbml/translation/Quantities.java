package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.model.TopologicalOrder;
import episweep.input.sbml.document.XmlElement;
import episweep.input.text.Limit;
import episweep.input.text.Spelling;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** The quantities of a model by name: the file's own under their ids, and those that the translation adds. */
final class Quantities {
    private static final Pattern ID = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

    private final Map<String, Quantity> byName = new LinkedHashMap<>();
    private final Map<String, Quantity> declared = new LinkedHashMap<>();

    /** Ids are all declared before any name is made up, so that an id never has to give way. */
    Quantity declare(XmlElement source) {
        String id = id(source);
        if (byName.containsKey(id)) {
            throw source.fault("the id \"" + id + "\" is used twice", "");
        }
        Quantity quantity = add(id, source);
        quantity.about = source.title();
        declared.put(id, quantity);
        return quantity;
    }

    static String id(XmlElement source) {
        String id = source.required("id");
        Limit.NAME_LENGTH.check(id.length(), source::where);
        if (!ID.matcher(id).matches()) {
            throw source.fault("\"" + id + "\" is not a valid id", "use letters, digits and _");
        }
        return id;
    }

    /** A new quantity, under this name or one like it. */
    Quantity add(String wanted, XmlElement source) {
        String name = wanted;
        for (int k = 2; byName.containsKey(name); k++) {
            name = wanted + "_" + k;
        }
        Quantity quantity = new Quantity(name, source);
        byName.put(name, quantity);
        return quantity;
    }

    boolean has(String name) {
        return byName.containsKey(name);
    }

    Quantity get(String name) {
        return Objects.requireNonNull(byName.get(name));
    }

    /** What the file declares under an id that it uses at this element. */
    Quantity declared(String id, XmlElement where) {
        Quantity quantity = declared.get(id);
        if (quantity == null) {
            throw where.fault(
                    "\"" + id + "\" is not declared",
                    Spelling.nearest(id, declared.keySet())
                            .map(Spelling::didYouMean)
                            .orElse(""));
        }
        return quantity;
    }

    /** Like {@link #declared}, for an id that must belong to one kind of element. */
    Quantity declared(String id, XmlElement where, String kind) {
        Quantity quantity = declared(id, where);
        if (!quantity.source.is(kind)) {
            throw where.fault("\"" + id + "\" is not a " + kind, "");
        }
        return quantity;
    }

    List<Quantity> all() {
        return List.copyOf(byName.values());
    }

    List<Quantity> withRole(Quantity.Role role) {
        return byName.values().stream()
                .filter(quantity -> quantity.role == role)
                .toList();
    }

    List<Quantity> usedBy(Expr formula) {
        return formula.symbols().stream().map(this::get).toList();
    }

    /** Quantities in an order in which their values can be computed. */
    List<Quantity> sorted(List<Quantity> some) {
        return TopologicalOrder.sorted(
                some,
                quantity -> usedBy(quantity.value()),
                cycle -> cycle.get(0).source.fault("\"" + cycle.get(0).name + "\" is defined through itself", ""));
    }

    /** Every rule's symbol, and its formula in quantities that are not rules. */
    Map<Expr, Expr> rulesWrittenOut() {
        Map<Expr, Expr> meanings = new HashMap<>();
        for (Quantity rule : sorted(withRole(Quantity.Role.RULE))) {
            meanings.put(rule.symbol(), rule.value().substitute(meanings));
        }
        return meanings;
    }

    /** The rules that change between events, and the rates of reactions. */
    Set<Quantity> varyingRules() {
        Set<Quantity> varying = new HashSet<>(withRole(Quantity.Role.STATE));
        Set<Quantity> rules = new LinkedHashSet<>();
        for (Quantity rule : sorted(withRole(Quantity.Role.RULE))) {
            if (rule.source.is("reaction")
                    || rule.value().contains(Expr.TIME::equals)
                    || usedBy(rule.value()).stream().anyMatch(varying::contains)) {
                varying.add(rule);
                rules.add(rule);
            }
        }
        return rules;
    }
}
