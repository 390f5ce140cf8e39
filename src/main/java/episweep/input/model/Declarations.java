package episweep.input.model;

import episweep.input.expression.Parser;
import episweep.input.expression.Scope;
import episweep.input.text.Limit;
import episweep.input.text.Phrase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The phase that declares: collects a model's names, each valid and given once, and holds their number to its limit. */
public final class Declarations {
    public static final List<String> PARAMETER_KEYS = List.of("value", "about", "min", "max");

    final Scope scope;
    private final Map<String, Phrase> places = new HashMap<>();

    Declarations(ModelText text) {
        List<String> compartments = declare(text.compartments(), ModelText.CompartmentText::name, Limit.COMPARTMENTS);
        List<String> parameters = declare(text.parameters(), ModelText.ParameterText::name, Limit.PARAMETERS);
        scope = new Scope(parameters, compartments, declare(text.definitions(), ModelText.Line::name, Limit.VALUES));
    }

    /** Refuses a name that no formula could refer to. */
    public static String name(Phrase name) {
        Limit.NAME_LENGTH.check(name.text().length(), name::where);
        if (!Parser.isName(name.text())) {
            throw name.fault(name.quoted() + " cannot be a name", "use letters, digits and _, and start with a letter");
        }
        return name.text();
    }

    Phrase place(String name) {
        return Objects.requireNonNull(places.get(name));
    }

    private <T> List<String> declare(List<T> items, Function<T, Phrase> nameOf, Limit limit) {
        List<String> names = new ArrayList<>();
        for (T item : items) {
            Phrase name = nameOf.apply(item);
            names.add(name(name));
            limit.check(names.size(), name::where);
            Phrase first = places.putIfAbsent(name.text(), name);
            if (first != null) {
                throw name.fault(
                        name.quoted() + " is declared twice",
                        "the other is on line " + first.where().line() + "; rename one");
            }
        }
        return names;
    }
}
