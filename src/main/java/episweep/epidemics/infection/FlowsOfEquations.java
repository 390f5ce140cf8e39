package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Works out, from equations alone, which compartment each gain comes from and which gains are new infections. */
final class FlowsOfEquations {
    /** Two coefficients that agree this closely are one rate, written twice. */
    private static final double SAME_RATE = 1e-9;

    private final FormulaProbe probe;
    private final List<Term> terms;

    /** The compartments on which some rate depends. */
    private final BitSet used = new BitSet();

    private final BitSet infected;
    private final List<Expr> state;
    private final Map<Integer, List<Term>> byMonomial;
    private final Map<String, Set<String>> roots = new HashMap<>();

    FlowsOfEquations(Model model, FormulaProbe probe, List<Term> terms, BitSet infected) {
        this.probe = probe;
        this.terms = terms;
        terms.forEach(term -> used.or(term.monomial().uses()));
        this.infected = infected;
        state = model.state();
        byMonomial = terms.stream()
                .collect(Collectors.groupingBy(term -> term.monomial().index()));
        for (Model.Parameter parameter : model.parameters()) {
            Set<String> names = rootsOf(parameter.value());
            names.add(parameter.name());
            roots.put(parameter.name(), names);
        }
    }

    /** The term with its origin: a compartment that is a factor of it and has a loss of the same form. */
    Term traced(Term term) {
        if (!term.gain() || isShed(term)) {
            return term;
        }
        List<Integer> losers = new ArrayList<>();
        for (Term other : alike(term)) {
            if (!other.gain()
                    && other.row() != term.row()
                    && term.monomial().factors().get(other.row())
                    && (term.monomial().linearIn() < 0 || related(term, other))) {
                losers.add(other.row());
            }
        }
        // In beta*S*I both S and I are factors, and I may die of crowding at a rate k*S*I. The gain is still S's.
        return term.from(losers.stream()
                .filter(row -> infected.get(row) != infected.get(term.row()))
                .findFirst()
                .orElse(losers.isEmpty() ? Term.OUTSIDE : losers.get(0)));
    }

    /** Whether a traced term is part of the new infections. */
    boolean infects(Term term) {
        Monomial monomial = term.monomial();
        if (!infected.get(term.row()) || monomial.uses().stream().allMatch(infected::get)) {
            return false;
        }
        if (term.gain()) {
            return term.origin() == Term.OUTSIDE || !infected.get(term.origin());
        }
        List<Term> own =
                alike(term).stream().filter(other -> other.row() == term.row()).toList();
        if (monomial.factors().get(term.row()) && term.repeatsOneOf(own, state)) {
            // Those who recover after a fixed time were infected all the same.
            return false;
        }
        // A loss counts against them if it is not the compartment's own to lose, as when a fixed latency ends, or if
        // the susceptibles keep it, as they do the second half of beta*S*I*(1 - I/K).
        return monomial.needsInfection()
                && (!monomial.factors().get(term.row())
                        || alike(term).stream()
                                .anyMatch(other -> other.gain()
                                        && !infected.get(other.row())
                                        && monomial.factors().get(other.row())
                                        && isSusceptible(other.row())));
    }

    /** Predators and immune cells also gain where they meet the infected, but no infection takes from them. */
    private boolean isSusceptible(int compartment) {
        return terms.stream()
                .filter(loss -> loss.row() == compartment
                        && !loss.gain()
                        && loss.monomial().needsInfection()
                        && loss.monomial().factors().get(compartment))
                .flatMap(loss -> alike(loss).stream())
                .anyMatch(other -> other.gain() && infected.get(other.row()));
    }

    /**
     * Whether a gain fills a reservoir at a rate that looks like a transfer, as a burst of N·δ·I virions does: with it
     * more would arrive than leaves, and the compartment passes nobody on.
     */
    private boolean isShed(Term gain) {
        int shedder = gain.monomial().linearIn();
        if (shedder < 0 || shedder == gain.row() || !infected.get(shedder) || !infected.get(gain.row())) {
            return false;
        }
        List<Term> losses = alike(gain).stream()
                .filter(term -> term.row() == shedder && !term.gain())
                .toList();
        double lost = -losses.stream().mapToDouble(this::size).sum();
        double arriving = alike(gain).stream()
                .filter(term -> term.row() != shedder
                        && used.get(term.row())
                        && losses.stream().anyMatch(loss -> related(term, loss)))
                .mapToDouble(this::size)
                .sum();
        return arriving > lost * (1 + SAME_RATE)
                && losses.stream().noneMatch(loss -> Math.abs(size(gain) + size(loss)) <= SAME_RATE * size(gain))
                && terms.stream()
                        .noneMatch(term -> term.gain()
                                && term.row() != gain.row()
                                && term.monomial().linearIn() == gain.row());
    }

    private double size(Term term) {
        return probe.constant(term.coefficient());
    }

    private List<Term> alike(Term term) {
        return byMonomial.getOrDefault(term.monomial().index(), List.of());
    }

    /** Shedding at xi*I is no transfer, though I loses gamma*I: the two share no parameter. */
    private boolean related(Term gain, Term loss) {
        Set<String> gained = rootsOf(gain.coefficient());
        Set<String> lost = rootsOf(loss.coefficient());
        return gained.isEmpty() || lost.isEmpty() || !Collections.disjoint(gained, lost);
    }

    private Set<String> rootsOf(Expr formula) {
        Set<String> names = new HashSet<>();
        formula.symbols().forEach(name -> names.addAll(roots.getOrDefault(name, Set.of())));
        return names;
    }
}
