package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.numerics.compile.Latest;
import episweep.numerics.linear.StrongComponents;
import episweep.numerics.linear.Vectors;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a model's formulas say about its disease, whatever the parameters: who infects whom, and who moves where. */
public final class Epidemic {
    /** A longer formula is cut short where it is shown. */
    private static final int LONGEST_SHOWN = 160;

    private static final int MOST_SHOWN = 6;

    private static final Latest<Epidemic> LATEST = new Latest<>();

    public final Model model;
    public final int size;
    public final BitSet infected;

    /** Of every compartment's rate. */
    public final List<Term> terms;

    /** The terms of the new infections. */
    public final List<Term> infections;

    /** The uninfected compartments that infection takes from. */
    public final BitSet susceptibles = new BitSet();

    /** For each infected compartment, the susceptibles that its members came from. A reservoir has none. */
    public final int[][] homes;

    /** Those of them that are infected straight into it, if any are. */
    public final int[][] nearestHomes;

    private final List<Expr> rates;
    private final FormulaProbe probe;
    private final NewInfections reading;

    /** The new infections without the delayed copies that end a stage of fixed length: each case once. */
    private final List<Expr> cases;

    /** For each infected compartment, itself and the infected whose members pass into it. */
    private final List<BitSet> upstream;

    /** Reads a model that has infected compartments. Throws an {@link InputException} if they cannot be right. */
    public Epidemic(Model model) {
        this.model = model;
        size = model.compartments().size();
        infected = indices(model.infection().infected());
        rates = model.rates();
        probe = new FormulaProbe(model);
        reading = new NewInfections(model, rates, infected, probe);
        terms = reading.terms;
        infections = reading.infections;
        upstream = findUpstream();
        List<BitSet> direct = findSusceptibles();
        homes = upstream.stream()
                .map(above -> above.stream()
                        .flatMap(i -> direct.get(i).stream())
                        .distinct()
                        .sorted()
                        .toArray())
                .toArray(int[][]::new);
        nearestHomes = IntStream.range(0, size)
                .mapToObj(i -> direct.get(i).isEmpty() ? homes[i] : Vectors.indices(direct.get(i)))
                .toArray(int[][]::new);
        if (!model.infection().newInfections().isEmpty()) {
            reading.takeStated();
        }
        cases = List.copyOf(reading.arrivals);
        if (hasDelays()) {
            reading.addDelayedCopies(homes);
        }
        reading.finish();
        refuseUnlistedCarriers();
        if (infections.stream().noneMatch(Term::gain)) {
            throw new InputException(
                    model.infection().where(),
                    "the model does not show which gains of the infected are new infections",
                    "name them, as in new_infections: {" + name(infected.nextSetBit(0)) + ": beta*S*I}");
        }
    }

    /** Reads a model in which only the {@code varied} names change, so that forcing switched off is no forcing. */
    public static Epidemic of(Model model, Collection<String> varied) {
        Epidemic written = LATEST.get(known -> known.model.equals(model), () -> new Epidemic(model));
        try {
            Epidemic steady = written.dependsOnTime() ? new Epidemic(IdleForcing.removed(model, varied)) : written;
            return steady.dependsOnTime() ? written : steady;
        } catch (InputException infectionWentWithIt) {
            return written;
        }
    }

    public Model model() {
        return model;
    }

    /** The indices of the infected compartments, ascending. */
    public int[] infected() {
        return Vectors.indices(infected);
    }

    /** Each compartment's rate of change. */
    public List<Expr> rates() {
        return rates;
    }

    /** For each compartment, the rate of new infections into it. */
    public List<Expr> newInfections() {
        return Collections.unmodifiableList(reading.arrivals);
    }

    /** For each compartment, its rate of change less its new infections. */
    public List<Expr> transitions() {
        return Collections.unmodifiableList(reading.transitions);
    }

    /** The susceptibles that are no compartment, such as N − I. */
    public List<Expr> implicitSusceptibles() {
        return List.copyOf(reading.implicitSusceptibles);
    }

    /** For those of them whose total is not constant, the compartments that make it. */
    public List<BitSet> implicitTotals() {
        List<Expr> state = model.state();
        return implicitSusceptibles().stream()
                .map(remainder -> withoutDelays(List.of(remainder)).get(0))
                .map(remainder -> Vectors.setOf(IntStream.range(0, size)
                        .filter(i -> remainder.symbols().contains(name(i))
                                && probe.constant(remainder.derivative(state.get(i))) > 0)
                        .toArray()))
                .filter(total -> !total.isEmpty())
                .distinct()
                .toList();
    }

    /** For each compartment that they arrive in, the terms that were taken as new infections. */
    public List<Model.Assignment> cases() {
        return named(cases);
    }

    /** The same, cut short, as a model's {@code new_infections} would state them. */
    public String describeNewInfections() {
        return describe(cases);
    }

    /** Says so, with both readings, if the model does not settle which terms are new infections. */
    public Optional<String> ambiguity() {
        return reading.otherReading()
                .map(other ->
                        "the new infections can be read in two ways, which can change r0 and total_infections but not the regime. "
                                + "Taken: " + describe(cases) + ". Also possible: " + describe(other)
                                + ". State one as the model's new_infections");
    }

    /** The sum of the counted infected. */
    public Expr prevalence() {
        return sum(indices(model.infection().counted()));
    }

    /** The rate of new infections that are, or will come to be, among the counted. */
    public Expr incidence() {
        return Expr.sum(countedCases());
    }

    /** For each compartment, its part of the {@link #incidence}. */
    public List<Expr> countedCases() {
        List<Expr> drawn =
                IntStream.range(0, size).mapToObj(this::drawnFromUninfected).toList();
        if (drawn.stream().anyMatch(part -> !part.is(0))) {
            return drawn;
        }
        BitSet feeding = new BitSet();
        indices(model.infection().counted()).stream().forEach(i -> feeding.or(upstream.get(i)));
        List<Expr> counted = IntStream.range(0, size)
                .mapToObj(i -> feeding.get(i) ? cases.get(i) : Expr.ZERO)
                .toList();
        return counted.stream().allMatch(part -> part.is(0)) ? cases : counted;
    }

    /**
     * In a pair approximation, τ·[SI] ends a link and also moves a person from S to I. R0 follows the links, but where
     * only people are counted, those gains are the cases.
     */
    private Expr drawnFromUninfected(int compartment) {
        List<String> counted = model.infection().counted();
        if (counted.size() == infected.cardinality() || !counted.contains(name(compartment))) {
            return Expr.ZERO;
        }
        return Expr.sum(terms.stream()
                .filter(gain -> gain.row() == compartment
                        && gain.gain()
                        && gain.origin() >= 0
                        && infected.get(gain.origin())
                        && !counted.contains(name(gain.origin())))
                .filter(gain -> terms.stream()
                        .anyMatch(loss -> !infected.get(loss.row())
                                && loss.monomial().index() == gain.monomial().index()
                                && loss.coefficient().equals(gain.coefficient().negated())))
                .map(Term::written)
                .toList());
    }

    /** For each infected compartment, the sum of the infected that can refill it, itself included; else 0. */
    public List<Expr> regrowthSums() {
        List<BitSet> feeders = noEdges();
        for (Term term : terms) {
            if (infected.get(term.row()) && term.gain()) {
                feeders.get(term.row()).or(term.monomial().drivers());
            }
        }
        List<BitSet> reach = StrongComponents.reach(feeders);
        Map<BitSet, Expr> sums = new HashMap<>();
        return IntStream.range(0, size)
                .mapToObj(i -> infected.get(i) ? sums.computeIfAbsent(reach.get(i), this::sum) : Expr.ZERO)
                .toList();
    }

    public boolean dependsOnTime() {
        return rates.stream().anyMatch(rate -> rate.uses(Op.TIME));
    }

    public boolean hasDelays() {
        return rates.stream().anyMatch(rate -> rate.uses(Op.DELAY));
    }

    /** These formulas at rest, where a delayed value is the present one. */
    public static List<Expr> withoutDelays(List<Expr> formulas) {
        if (formulas.stream().noneMatch(formula -> formula.uses(Op.DELAY))) {
            return formulas;
        }
        return Expr.rewrite(
                formulas, (Expr node, List<Expr> parts) -> node.op() == Op.DELAY ? parts.get(0) : node.with(parts));
    }

    /** Whether a compartment may be negative at an equilibrium. One that people pass through may not, as in SBML. */
    public boolean isSigned(int compartment) {
        return model.compartments().get(compartment).signed()
                && !infected.get(compartment)
                && terms.stream()
                        .noneMatch(term ->
                                term.origin() == compartment || (term.origin() >= 0 && term.row() == compartment));
    }

    public String name(int compartment) {
        return model.compartments().get(compartment).name();
    }

    /** A graph on the compartments, to which edges may be added. */
    public List<BitSet> noEdges() {
        return Stream.generate(BitSet::new).limit(size).toList();
    }

    private List<Model.Assignment> named(List<Expr> arrivals) {
        return IntStream.range(0, size)
                .filter(i -> !arrivals.get(i).is(0))
                .mapToObj(i -> new Model.Assignment(name(i), arrivals.get(i)))
                .toList();
    }

    private String describe(List<Expr> arrivals) {
        List<Model.Assignment> rows = named(arrivals);
        String more = rows.size() > MOST_SHOWN ? ", and " + (rows.size() - MOST_SHOWN) + " more}" : "}";
        return rows.stream()
                .limit(MOST_SHOWN)
                .map(row -> {
                    String text = Printer.text(
                            withDefinitions(row.value()), model.scope().names());
                    return row.name() + ": "
                            + (text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text);
                })
                .collect(Collectors.joining(", ", "{", more));
    }

    /** A formula with the model's definitions put back where they stand whole. */
    private Expr withDefinitions(Expr formula) {
        List<Expr> names = model.definitions().stream()
                .map(definition -> Expr.symbol(definition.name()))
                .toList();
        List<Expr> meanings = model.inline(names);
        Map<Expr, Expr> named = new HashMap<>();
        IntStream.range(0, names.size())
                .filter(k -> !meanings.get(k).args().isEmpty())
                .forEach(k -> named.put(meanings.get(k), names.get(k)));
        return formula.substitute(named);
    }

    private List<BitSet> findUpstream() {
        List<BitSet> edges = noEdges();
        for (Term term : terms) {
            if (infected.get(term.row()) && term.origin() >= 0 && infected.get(term.origin())) {
                edges.get(term.row()).set(term.origin());
            }
        }
        return StrongComponents.reach(edges);
    }

    private List<BitSet> findSusceptibles() {
        List<BitSet> direct = noEdges();
        for (Term term : infections) {
            if (term.origin() >= 0
                    && !infected.get(term.origin())
                    && term.monomial().needsInfection()) {
                direct.get(term.row()).set(term.origin());
                susceptibles.set(term.origin());
            }
        }
        return direct;
    }

    /** An unlisted compartment that infection fills, and that refills the infected by itself, carries infection. */
    private void refuseUnlistedCarriers() {
        List<BitSet> feeders = noEdges();
        terms.stream()
                .filter(Term::gain)
                .forEach(term -> feeders.get(term.row()).or(term.monomial().factors()));
        List<BitSet> reach = StrongComponents.reach(feeders);
        List<Term> spontaneous = terms.stream()
                .filter(term -> infected.get(term.row())
                        && term.gain()
                        && !term.monomial().needsInfection())
                .toList();
        IntPredicate startsSusceptible = i -> i >= 0
                && susceptibles.get(i)
                && probe.constant(model.compartments().get(i).initial()) != 0;
        for (Term term : spontaneous) {
            // Cases from abroad infect the recovered as they do the susceptible, or as local cases do. A relapse has
            // its own rate.
            boolean imported = terms.stream()
                    .anyMatch(other -> other.gain()
                            && infected.get(other.row())
                            && other.sharesParameterWith(term)
                            && (other.monomial().needsInfection()
                                    ? other.origin() == term.origin() && other.origin() >= 0
                                    : startsSusceptible.test(other.origin())));
            for (int carrier : Vectors.indices(term.monomial().factors())) {
                if (!imported
                        && !startsSusceptible.test(carrier)
                        && reach.get(carrier).intersects(infected)) {
                    throw new InputException(
                            model.infection().where(),
                            "infection leads to \"" + name(carrier) + "\", and from there into \"" + name(term.row())
                                    + "\" with nobody infected, so the list of infected cannot be right",
                            "add \"" + name(carrier) + "\" to infected; count: [...] keeps it out of the peak");
                }
            }
        }
    }

    private BitSet indices(List<String> names) {
        List<String> all = model.compartmentNames();
        return Vectors.setOf(names.stream().mapToInt(all::indexOf).toArray());
    }

    private Expr sum(BitSet compartments) {
        return Expr.sum(
                compartments.stream().mapToObj(i -> Expr.symbol(name(i))).toList());
    }
}
