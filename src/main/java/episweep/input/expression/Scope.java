package episweep.input.expression;

import episweep.input.dimension.Indices;
import episweep.input.dimension.Selection;
import episweep.input.dimension.Shapes;
import episweep.input.dimension.Subscripted;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The names that a formula may use. */
public final class Scope {
    /** For a formula of numbers alone. */
    public static final Scope NUMBERS = new Scope(List.of(), List.of(), List.of());

    private final Set<String> constants;
    private final Set<String> states;
    private final Set<String> all = new LinkedHashSet<>();
    private final Map<String, List<String>> byPlainForm = new HashMap<>();
    private final Shapes shapes;
    private final BiFunction<Expr, Phrase, Expr> expansion;
    private final Optional<LocalDate> start;

    /**
     * Declares names of three kinds.
     *
     * @param constants what does not change with time
     * @param states what has a past, and so may be delayed
     * @param others what changes with time and cannot be delayed
     */
    public Scope(Collection<String> constants, Collection<String> states, Collection<String> others) {
        this(constants, states, others, Shapes.NONE, (formula, written) -> formula);
    }

    /**
     * Declares names of which some are arrays.
     *
     * @param expansion writes out the sums and subscripts of a formula, given with its text
     */
    public Scope(
            Collection<String> constants,
            Collection<String> states,
            Collection<String> others,
            Shapes shapes,
            BiFunction<Expr, Phrase, Expr> expansion) {
        this(constants, states, others, shapes, expansion, Optional.empty());
    }

    private Scope(
            Collection<String> constants,
            Collection<String> states,
            Collection<String> others,
            Shapes shapes,
            BiFunction<Expr, Phrase, Expr> expansion,
            Optional<LocalDate> start) {
        this.start = start;
        this.shapes = shapes;
        this.expansion = expansion;
        this.constants = new LinkedHashSet<>(constants);
        this.states = new LinkedHashSet<>(states);
        all.addAll(constants);
        all.addAll(states);
        all.addAll(others);
        all.forEach(name -> byPlainForm
                .computeIfAbsent(Spelling.plain(name), key -> new ArrayList<>())
                .add(name));
    }

    /** The same names, in formulas where a date is the days since this one. */
    public Scope startingOn(Optional<LocalDate> date) {
        return date.equals(start) ? this : new Scope(constants, states, all, shapes, expansion, date);
    }

    /** With some more names that change with time. One that is declared already keeps its meaning. */
    public Scope and(Collection<String> more) {
        return new Scope(
                constants, states, Stream.concat(all.stream(), more.stream()).toList(), shapes, expansion, start);
    }

    /** The date of t = 0, if there is one. */
    public Optional<LocalDate> start() {
        return start;
    }

    /** The declared name that is written so, or else the only one that looks the same. */
    public Optional<String> find(String written) {
        if (all.contains(written)) {
            return Optional.of(written);
        }
        List<String> alike = byPlainForm.getOrDefault(Spelling.plain(written), List.of());
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(all);
    }

    public Shapes shapes() {
        return shapes;
    }

    Expr expanded(Expr formula, Phrase written) {
        return expansion.apply(formula, written);
    }

    /** The left side of a line, which adds its indices to those known. {@code meaning} finds the declared name. */
    public Selection select(Phrase left, Function<Phrase, String> meaning, Indices indices) {
        Subscripted written = Subscripted.of(left);
        return Selection.onLeft(written, shapes.of(meaning.apply(written.name())), indices);
    }

    public List<String> states() {
        return List.copyOf(states);
    }

    /** The compartment that a name refers to. */
    public String state(Phrase name) {
        return find(name.text())
                .filter(this::isState)
                .orElseThrow(() -> name.fault(
                        "the model has no compartment " + name.quoted(), Spelling.hint(name.text(), states)));
    }

    /** The parameter or compartment that a name refers to. {@code owner} is what a message calls the model. */
    public String settable(Phrase name, String owner) {
        Predicate<String> hasValue = known -> isConstant(known) || isState(known);
        String found = find(name.text())
                .orElseThrow(() -> name.fault(
                        owner + " has no parameter " + name.quoted(),
                        Spelling.hint(name.text(), all.stream().filter(hasValue).toList())));
        if (!hasValue.test(found)) {
            throw name.fault(name.quoted() + " is a definition, which cannot be given a value", "make it a parameter");
        }
        return found;
    }

    public boolean isConstant(String name) {
        return constants.contains(name);
    }

    public boolean isState(String name) {
        return states.contains(name);
    }

    /** What an unknown name may have been meant as: a product that lost its signs, or a slip. */
    String hint(String unknown) {
        Optional<String> product = factors(Spelling.plain(unknown));
        Optional<String> near = Spelling.nearest(unknown, all);
        if (product.isPresent()) {
            return Spelling.didYouMean(product.get()) + " A product needs its * signs";
        }
        return near.map(Spelling::didYouMean).orElse(all.isEmpty() ? "write a number" : "declare it under parameters");
    }

    /** The word as a product of declared names, such as β*S*I for βSI, if it can be cut into them. */
    private Optional<String> factors(String word) {
        Map<Integer, String> productUpTo = new HashMap<>(Map.of(0, ""));
        for (int end = 1; end <= word.length(); end++) {
            for (int start = 0; start < end && !productUpTo.containsKey(end); start++) {
                String before = productUpTo.get(start);
                Optional<String> factor = before == null ? Optional.empty() : find(word.substring(start, end));
                if (factor.isPresent()) {
                    productUpTo.put(end, (start == 0 ? "" : before + "*") + factor.get());
                }
            }
        }
        return Optional.ofNullable(productUpTo.get(word.length()));
    }
}
