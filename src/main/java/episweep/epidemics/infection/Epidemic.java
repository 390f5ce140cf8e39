package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.numerics.linear.StrongComponents;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a model's formulas say about its disease, whatever the parameters: who infects whom, and who moves where. */
public final class Epidemic {
    public final Model model;
    public final int size;
    public final BitSet infected;
    public final List<Term> terms = new ArrayList<>();

    /** The terms of the new infections. */
    public final List<Term> infections = new ArrayList<>();

    /** The uninfected that infection takes from. */
    public final BitSet sources = new BitSet();

    /** For each infected compartment, the sources that its members came from. A reservoir has none. */
    public final int[][] homes;

    /** Those of them that are infected straight into it, if any are. */
    public final int[][] nearestHomes;

    private final List<Expr> rates;
    private final List<Expr> newInfections;
    private final List<Expr> transitions;

    /** The new infections without their echoes. */
    private final List<Expr> cases;

    /** For each infected compartment, itself and the infected whose members pass into it. */
    private final List<BitSet> upstream;

    /** Reads a model that has infected compartments. Throws an {@link InputException} if they cannot be right. */
    public Epidemic(Model model) {
        this.model = model;
        size = model.compartments().size();
        infected = indices(model.infection().infected());
        rates = model.rates();
        FormulaProbe probe = new FormulaProbe(model);
        TermExpansion expansion = new TermExpansion(probe, model.state(), infected);
        newInfections = new ArrayList<>(Collections.nCopies(size, Expr.ZERO));
        transitions = new ArrayList<>(newInfections);
        if (model.flows().stream().anyMatch(this::isInfection)) {
            readFlows(expansion);
        } else {
            readEquations(expansion, probe);
        }
        upstream = findUpstream();
        List<BitSet> direct = findSources();
        homes = upstream.stream()
                .map(above -> above.stream()
                        .flatMap(i -> direct.get(i).stream())
                        .distinct()
                        .sorted()
                        .toArray())
                .toArray(int[][]::new);
        nearestHomes = IntStream.range(0, size)
                .mapToObj(i -> direct.get(i).isEmpty()
                        ? homes[i]
                        : direct.get(i).stream().toArray())
                .toArray(int[][]::new);
        if (!model.infection().newInfections().isEmpty()) {
            override(expansion);
        }
        cases = List.copyOf(newInfections);
        if (hasDelays()) {
            addEchoes();
        }
        refuseRelapse(probe);
        if (infections.stream().noneMatch(Term::gain)) {
            throw new InputException(
                    model.infection().where(),
                    "the model does not show which gains of the infected are new infections",
                    "name them, as in new_infections: {" + name(infected.nextSetBit(0)) + ": beta*S*I}");
        }
    }

    /** Reads a model in which only the {@code varied} names change, so that forcing switched off is no forcing. */
    public static Epidemic of(Model model, Collection<String> varied) {
        Epidemic written = new Epidemic(model);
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
        return infected.stream().toArray();
    }

    /** Each compartment's rate of change. */
    public List<Expr> rates() {
        return rates;
    }

    /** For each compartment, the rate of new infections into it. */
    public List<Expr> newInfections() {
        return Collections.unmodifiableList(newInfections);
    }

    /** For each compartment, its rate of change less its new infections. */
    public List<Expr> transitions() {
        return Collections.unmodifiableList(transitions);
    }

    /** The sum of the counted infected. */
    public Expr prevalence() {
        return sum(indices(model.infection().counted()));
    }

    /** The rate of new infections that are, or will come to be, among the counted. */
    public Expr incidence() {
        BitSet feeding = new BitSet();
        indices(model.infection().counted()).stream().forEach(i -> feeding.or(upstream.get(i)));
        Expr counted = Expr.sum(feeding.stream().mapToObj(cases::get).toList());
        return counted.is(0) ? Expr.sum(cases) : counted;
    }

    /** For each infected compartment, the sum of the infected that can refill it, itself included; else 0. */
    public List<Expr> companies() {
        List<BitSet> feeders = noEdges();
        for (Term term : terms) {
            if (infected.get(term.row()) && term.gain()) {
                feeders.get(term.row()).or(term.monomial().drivers());
            }
        }
        List<BitSet> reach = StrongComponents.reach(feeders);
        return IntStream.range(0, size)
                .mapToObj(i -> infected.get(i) ? sum(reach.get(i)) : Expr.ZERO)
                .toList();
    }

    public boolean dependsOnTime() {
        return !Expr.containing(rates, Expr.TIME::equals).isEmpty();
    }

    public boolean hasDelays() {
        return !Expr.containing(rates, node -> node.op() == Op.DELAY).isEmpty();
    }

    /** These formulas at rest, where a delayed value is the present one. */
    public static List<Expr> withoutDelays(List<Expr> formulas) {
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

    public List<BitSet> noEdges() {
        return Stream.generate(BitSet::new).limit(size).toList();
    }

    private boolean isInfection(Model.Flow flow) {
        List<String> names = model.infection().infected();
        return !flow.from().isEmpty() && !names.contains(flow.from()) && names.contains(flow.to());
    }

    private void readFlows(TermExpansion expansion) {
        List<String> names = model.compartmentNames();
        List<Expr> flowRates =
                model.inline(model.flows().stream().map(Model.Flow::rate).toList());
        for (int f = 0; f < flowRates.size(); f++) {
            Model.Flow flow = model.flows().get(f);
            Expr rate = flowRates.get(f);
            int from = names.indexOf(flow.from());
            int to = names.indexOf(flow.to());
            if (from >= 0) {
                expansion.terms(from, rate.negated()).forEach(term -> terms.add(term.gain() ? term.from(to) : term));
                add(transitions, from, rate.negated());
            }
            if (to >= 0) {
                List<Term> arriving = expansion.terms(to, rate).stream()
                        .map(term -> term.gain() ? term.from(from) : term)
                        .toList();
                terms.addAll(arriving);
                infections.addAll(isInfection(flow) ? arriving : List.of());
                add(isInfection(flow) ? newInfections : transitions, to, rate);
            }
        }
    }

    private void readEquations(TermExpansion expansion, FormulaProbe probe) {
        List<Term> untraced = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            untraced.addAll(expansion.terms(i, rates.get(i)));
        }
        FlowsOfEquations transfers = new FlowsOfEquations(model, probe, untraced, infected);
        for (Term term : untraced.stream().map(transfers::traced).toList()) {
            terms.add(term);
            boolean infects = transfers.infects(term);
            if (infects) {
                infections.add(term);
            }
            add(infects ? newInfections : transitions, term.row(), term.written());
        }
    }

    private void override(TermExpansion expansion) {
        infections.clear();
        Collections.fill(newInfections, Expr.ZERO);
        for (Model.Assignment given : model.infection().newInfections()) {
            int row = model.compartmentNames().indexOf(given.name());
            newInfections.set(row, model.inline(given.value()));
            infections.addAll(expansion.terms(row, newInfections.get(row)));
        }
        for (int i = 0; i < size; i++) {
            transitions.set(i, rates.get(i).minus(newInfections.get(i)));
        }
    }

    /**
     * A stage of fixed length ends with an echo of the infections that began it, as in E → I at β·S(t − τ)·I(t − τ).
     * That is no rate at which E moves on, so it belongs with the new infections, as a gain to I and a loss to E.
     */
    private void addEchoes() {
        List<Term> originals = List.copyOf(infections);
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            TermLags timing = TermLags.of(term, model.state());
            boolean counted = originals.stream()
                    .anyMatch(other -> other.row() == term.row()
                            && other.monomial().index() == term.monomial().index()
                            && TermLags.of(other, model.state()).equals(timing));
            if (infected.get(term.row()) && !counted && term.repeatsOneOf(originals, model.state())) {
                // No rate need depend on the stage, so those who leave it are traced to where they came from before.
                int[] home = homes[term.row()];
                terms.set(k, term.gain() && home.length > 0 ? term.from(home[0]) : term);
                infections.add(terms.get(k));
                add(newInfections, term.row(), term.written());
                add(transitions, term.row(), term.written().negated());
            }
        }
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

    private List<BitSet> findSources() {
        List<BitSet> direct = noEdges();
        for (Term term : infections) {
            if (term.origin() >= 0 && term.monomial().needsInfection()) {
                direct.get(term.row()).set(term.origin());
                sources.set(term.origin());
            }
        }
        return direct;
    }

    /** An unlisted compartment that infection fills, and that refills the infected by itself, carries infection. */
    private void refuseRelapse(FormulaProbe probe) {
        List<BitSet> feeders = noEdges();
        for (Term term : terms) {
            if (term.gain()) {
                feeders.get(term.row()).or(term.monomial().factors());
            }
        }
        List<BitSet> reach = StrongComponents.reach(feeders);
        for (Term term : terms) {
            if (!infected.get(term.row()) || !term.gain() || term.monomial().needsInfection()) {
                continue;
            }
            for (int carrier : term.monomial().factors().stream().toArray()) {
                Expr initial = model.compartments().get(carrier).initial();
                boolean susceptible = sources.get(carrier) && probe.constant(initial) != 0;
                if (!susceptible && reach.get(carrier).intersects(infected)) {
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
        return Monomial.setOf(names.stream().map(all::indexOf).toList());
    }

    private Expr sum(BitSet compartments) {
        return Expr.sum(
                compartments.stream().mapToObj(i -> Expr.symbol(name(i))).toList());
    }

    private static void add(List<Expr> sums, int index, Expr term) {
        sums.set(index, sums.get(index).plus(term));
    }
}
