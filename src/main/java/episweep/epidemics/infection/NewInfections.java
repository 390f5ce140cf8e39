package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Splits a model's rates into terms, and decides which are new infections: the F and V of van den Driessche and
 * Watmough (2002).
 */
final class NewInfections {
    /** Of every compartment's rate. */
    final List<Term> terms = new ArrayList<>();

    /** The terms of the new infections. */
    final List<Term> infections = new ArrayList<>();

    /** For each compartment, the rate of new infections into it. */
    final List<Expr> arrivals;

    /** For each compartment, the rest of its rate. */
    final List<Expr> transitions;

    /** The susceptibles that are no compartment, such as N − I. */
    final Set<Expr> implicitSusceptibles = new LinkedHashSet<>();

    private final Model model;
    private final BitSet infected;
    private final TermExpansion expansion;
    private final List<Expr> rates;

    /** The arrivals as they could also be read; empty unless the model leaves that open. */
    private Optional<List<Expr>> otherReading = Optional.empty();

    NewInfections(Model model, List<Expr> rates, BitSet infected, FormulaProbe probe) {
        this.model = model;
        this.rates = rates;
        this.infected = infected;
        expansion = new TermExpansion(probe, model.state(), infected);
        arrivals = new ArrayList<>(Collections.nCopies(rates.size(), Expr.ZERO));
        transitions = new ArrayList<>(arrivals);
        if (model.flows().stream().anyMatch(this::isInfection)) {
            readFlows();
        } else {
            readEquations(probe);
        }
        for (List<Term> incidence : new ImplicitSusceptibles(terms, List.copyOf(infections), infected).incidences) {
            implicitSusceptibles.add(incidence.get(0).remainder().orElseThrow().difference());
            include(incidence);
        }
        if (infections.stream().noneMatch(Term::gain)) {
            takeEveryGainFromOutside();
        } else {
            otherReading = readingWith(ownGrowth());
        }
    }

    /** Frees the memory that reading took, once no more is to be read. */
    void finish() {
        expansion.forgetProducts();
    }

    /** The arrivals under another reading that the model allows as well. */
    Optional<List<Expr>> otherReading() {
        return otherReading;
    }

    /** Takes the model's {@code new_infections} in place of those that were found. */
    void takeStated() {
        infections.clear();
        otherReading = Optional.empty();
        Collections.fill(arrivals, Expr.ZERO);
        for (Model.Assignment given : model.infection().newInfections()) {
            int row = model.compartmentNames().indexOf(given.name());
            arrivals.set(row, model.inline(given.value()));
            infections.addAll(expansion.terms(row, arrivals.get(row)));
        }
        for (int i = 0; i < rates.size(); i++) {
            transitions.set(i, rates.get(i).minus(arrivals.get(i)));
        }
    }

    /**
     * A stage of fixed length ends with a delayed copy of the infections that began it, as in E → I at
     * β·S(t − τ)·I(t − τ). That is no rate at which E moves on, so for R0 it belongs with the new infections, as a gain
     * to I and a loss to E.
     *
     * @param homes for each infected compartment, the susceptibles that its members came from
     */
    void addDelayedCopies(int[][] homes) {
        List<Term> originals = List.copyOf(infections);
        List<Expr> state = model.state();
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            TermLags lags = TermLags.of(term, state);
            boolean counted = originals.stream()
                    .anyMatch(other -> other.row() == term.row()
                            && other.isLike(term)
                            && TermLags.of(other, state).equals(lags));
            if (infected.get(term.row()) && !counted && term.repeatsOneOf(originals, state)) {
                // No rate need depend on the stage, so those who leave it are traced to where they came from before.
                int[] home = homes[term.row()];
                terms.set(k, term.gain() && home.length > 0 ? term.from(home[0]) : term);
                infections.add(terms.get(k));
                add(arrivals, term.row(), term.written());
                add(transitions, term.row(), term.written().negated());
            }
        }
    }

    private boolean isInfection(Model.Flow flow) {
        List<String> names = model.infection().infected();
        return !flow.from().isEmpty() && !names.contains(flow.from()) && names.contains(flow.to());
    }

    private void readFlows() {
        List<String> names = model.compartmentNames();
        List<Expr> flowRates =
                model.inline(model.flows().stream().map(Model.Flow::rate).toList());
        List<Term> byContact = new ArrayList<>();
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
                add(isInfection(flow) ? arrivals : transitions, to, rate);
                arriving.stream().filter(term -> from < 0 && isContact(term)).forEach(byContact::add);
            }
        }
        include(byContact);
    }

    /** Whether a gain to the infected needs both the infected and the uninfected, though it is written as a birth. */
    private boolean isContact(Term term) {
        return infected.get(term.row())
                && term.gain()
                && term.remainder().isEmpty()
                && term.monomial().needsInfection()
                && term.monomial().factors().stream().anyMatch(i -> !infected.get(i));
    }

    private void readEquations(FormulaProbe probe) {
        List<Term> untraced = new ArrayList<>();
        for (int i = 0; i < rates.size(); i++) {
            untraced.addAll(expansion.terms(i, rates.get(i)));
        }
        FlowsOfEquations flows = new FlowsOfEquations(model, probe, untraced, infected);
        for (Term term : untraced.stream().map(flows::traced).toList()) {
            terms.add(term);
            boolean infects = flows.infects(term);
            if (infects) {
                infections.add(term);
            }
            add(infects ? arrivals : transitions, term.row(), term.written());
        }
    }

    /**
     * Where no susceptibles show, as in a worm burden or in β·N·I − β·I² − γ·I, the gains that come from no compartment
     * are the new infections. A loss that shares a parameter with them may be the −β·I² of their saturation.
     */
    private void takeEveryGainFromOutside() {
        List<Term> gains = terms.stream().filter(this::isBirthOfInfected).toList();
        List<Term> crowding = terms.stream()
                .filter(term -> !term.gain()
                        && term.monomial().degree() == 2
                        && gains.stream()
                                .anyMatch(gain -> gain.row() == term.row()
                                        && gain.monomial().linearIn() >= 0))
                .toList();
        Map<Boolean, List<Term>> saturation = crowding.stream()
                .collect(Collectors.partitioningBy(loss -> gains.stream().anyMatch(loss::sharesParameterWith)));
        include(gains);
        List<Expr> gainsAlone = List.copyOf(arrivals);
        include(saturation.getOrDefault(true, List.of()));
        otherReading = arrivals.equals(gainsAlone) ? readingWith(crowding) : Optional.of(gainsAlone);
    }

    /** Infected that beget their like, by birth or by growth in a reservoir. Papers count them as either F or V. */
    private List<Term> ownGrowth() {
        List<Term> births = terms.stream()
                .filter(term -> isBirthOfInfected(term)
                        && term.monomial().linearIn() == term.row()
                        && !infections.contains(term))
                .toList();
        return terms.stream()
                .filter(term -> births.stream().anyMatch(birth -> birth.equals(term) || isOneProduct(birth, term)))
                .toList();
    }

    private static boolean isOneProduct(Term one, Term other) {
        return one.row() == other.row()
                && one.remainder().isPresent()
                && one.remainder()
                        .map(Term.Remainder::product)
                        .equals(other.remainder().map(Term.Remainder::product));
    }

    private boolean isBirthOfInfected(Term term) {
        return infected.get(term.row())
                && term.gain()
                && term.origin() == Term.OUTSIDE
                && term.monomial().needsInfection();
    }

    private Optional<List<Expr>> readingWith(List<Term> more) {
        List<Term> all =
                Stream.concat(infections.stream(), more.stream()).distinct().toList();
        return more.isEmpty()
                ? Optional.empty()
                : Optional.of(IntStream.range(0, rates.size())
                        .mapToObj(row -> sum(all, row))
                        .toList());
    }

    /** Moves terms from the transitions to the new infections. */
    private void include(List<Term> more) {
        more.stream().filter(term -> !infections.contains(term)).toList().forEach(infections::add);
        more.stream().mapToInt(Term::row).distinct().forEach(row -> {
            arrivals.set(row, sum(infections, row));
            transitions.set(
                    row,
                    sum(
                            terms.stream()
                                    .filter(term -> !infections.contains(term))
                                    .toList(),
                            row));
        });
    }

    /** The sum of one compartment's terms, with a product such as β·I·(N − I) put together again if all its terms are there. */
    private Expr sum(List<Term> chosen, int row) {
        List<Expr> summands = new ArrayList<>();
        for (Term term : chosen.stream().filter(own -> own.row() == row).toList()) {
            List<Term> product =
                    terms.stream().filter(other -> isOneProduct(term, other)).toList();
            if (product.isEmpty()
                    || !chosen.containsAll(product)
                    || product.stream().distinct().count() < product.size()) {
                summands.add(term.written());
            } else if (term.equals(product.get(0))) {
                summands.add(term.remainder().orElseThrow().product());
            }
        }
        return Expr.sum(summands);
    }

    private static void add(List<Expr> sums, int index, Expr term) {
        sums.set(index, sums.get(index).plus(term));
    }
}
