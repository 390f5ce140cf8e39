package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Monomial;
import episweep.epidemics.infection.Term;
import episweep.numerics.linear.StrongComponents;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Who moves between which of the live compartments, and what that alone says about the long run. */
public final class Populations {
    /** The live compartments, in groups between which nobody moves. */
    public final List<BitSet> groups;

    /** The populations that have susceptibles, without their food, and the totals that implicit ones are taken from, as the N of N − I. */
    public final List<BitSet> hosts;

    /** The compartments of the groups in which nobody turns susceptible anew, so that they have one epidemic only. */
    public final BitSet unrenewed = new BitSet();

    /** Where a group has a part that nobody returns from, such as the immune: the rest of it, unless that has births. */
    private final List<BitSet> upstreamParts = new ArrayList<>();

    private final Epidemic epidemic;
    private final List<Active> everyTerm;
    private final List<Active> terms;
    private final List<Active> infections;
    private final BitSet losing = new BitSet();

    /** The compartments with a constant gain. */
    private final BitSet born = new BitSet();

    /** These are few, where the infections may be 100,000. */
    private final List<Active> uninfectedGains;

    private final boolean countsLiving;
    private final List<BitSet> mayDieOut;
    private final List<List<Active>> byMonomial;
    private final List<BitSet> balances = new ArrayList<>();

    /**
     * Reads the terms that are not zero.
     *
     * @param terms those of the live compartments
     */
    Populations(Epidemic epidemic, BitSet live, List<Active> everyTerm, List<Active> terms, List<Active> infections) {
        this.epidemic = epidemic;
        this.everyTerm = everyTerm;
        this.terms = terms;
        this.infections = infections;
        terms.stream().filter(term -> !term.gain()).forEach(term -> losing.set(term.row()));
        uninfectedGains = terms.stream()
                .filter(term -> term.gain() && !epidemic.infected.get(term.row()))
                .toList();
        countsLiving =
                infections.stream().anyMatch(term -> !term.monomial().divisor().is(1));
        terms.stream()
                .filter(term -> term.gain() && term.monomial().isConstant())
                .forEach(term -> born.set(term.row()));
        byMonomial = List.copyOf(ConservationLaws.byMonomial(terms));
        groups = linked(live, term -> true);
        Renewal renewal = new Renewal();
        groups.stream()
                .filter(group -> epidemic.susceptibles.intersects(group) && !renewal.reaches(group))
                .forEach(unrenewed::or);
        List<BitSet> explicit = linked(live, term -> !isConsumption(term)).stream()
                .filter(epidemic.susceptibles::intersects)
                .toList();
        Stream<BitSet> totals = epidemic.implicitTotals().stream()
                .filter(total -> explicit.stream().noneMatch(total::intersects));
        hosts = Stream.concat(explicit.stream(), totals).toList();
        findUpstreamParts();
        mayDieOut = hosts.stream()
                .filter(group -> !hasConstantBirths(group) && !hasRefuge(group))
                .toList();
        balances.addAll(groups);
        balances.addAll(upstreamParts);
        live.stream()
                .filter(i -> !epidemic.infected.get(i) && !hasLoss(i))
                .forEach(i -> balances.add(Vectors.setOf(i)));
    }

    /** The host groups that have neither constant births nor a compartment that only fills. */
    public List<BitSet> mayDieOut() {
        return mayDieOut;
    }

    /** Whether some part of a group may be able only to shrink, though the whole conserves something. */
    public boolean hasUpstreamParts() {
        return !upstreamParts.isEmpty();
    }

    /**
     * The infected that are empty at every equilibrium, because their population has one epidemic and they lose members
     * for good. Where they do not, as without recovery or with relapse, the infection stays.
     */
    public BitSet drained() {
        List<BitSet> transfers = epidemic.noEdges();
        for (Active term : terms) {
            if (term.gain()
                    && term.term().origin() >= 0
                    && epidemic.infected.get(term.row())
                    && epidemic.infected.get(term.term().origin())) {
                transfers.get(term.term().origin()).set(term.row());
            }
        }
        BitSet drained = new BitSet();
        for (int[] stage : StrongComponents.of(transfers)) {
            drained.set(
                    stage[0],
                    stage.length == 1
                            && unrenewed.get(stage[0])
                            && epidemic.infected.get(stage[0])
                            && hasLoss(stage[0]));
        }
        return drained;
    }

    /**
     * The compartments that are empty at every equilibrium. A sum of compartments that can only shrink, or only grow, is
     * at rest only if each compartment that it changes through is empty, and so is each that fills one of those.
     */
    public BitSet emptyAtRest(double[] coefficients, boolean[] signed) {
        BitSet empty = new BitSet();
        for (BitSet part : balances) {
            double[] weights = new double[epidemic.size];
            part.stream().forEach(i -> weights[i] = 1);
            BitSet leaks = new BitSet();
            boolean oneWay = part.stream().noneMatch(i -> signed[i]);
            double way = 0;
            for (int k = 0; k < byMonomial.size() && oneWay; k++) {
                Monomial monomial = byMonomial.get(k).get(0).monomial();
                double change = Math.signum(ConservationLaws.change(weights, byMonomial.get(k), coefficients));
                way = way == 0 ? change : way;
                oneWay = change == 0 || (change == way && monomial.degree() >= 0);
                if (change != 0 && monomial.linearIn() >= 0) {
                    leaks.set(monomial.linearIn());
                }
            }
            empty.or(oneWay ? leaks : new BitSet());
        }
        for (int before = 0; before < empty.cardinality(); ) {
            before = empty.cardinality();
            for (Active term : terms) {
                if (term.gain()
                        && empty.get(term.row())
                        && term.monomial().linearIn() >= 0
                        && term.term().remainder().isEmpty()) {
                    empty.set(term.monomial().linearIn());
                }
            }
        }
        empty.or(drained());
        return empty;
    }

    private List<BitSet> linked(BitSet live, Predicate<Term> isMove) {
        List<BitSet> links = epidemic.noEdges();
        for (Term term : epidemic.terms) {
            if (term.origin() >= 0 && live.get(term.origin()) && live.get(term.row()) && isMove.test(term)) {
                links.get(term.origin()).set(term.row());
                links.get(term.row()).set(term.origin());
            }
        }
        return StrongComponents.of(links).stream()
                .map(Vectors::setOf)
                .filter(live::intersects)
                .toList();
    }

    /** Whether hosts feed on something, such as prey or a nutrient, which is no host for that. */
    private boolean isConsumption(Term term) {
        return !epidemic.infected.get(term.origin())
                && !epidemic.susceptibles.get(term.origin())
                && term.monomial().factors().stream()
                        .anyMatch(i -> epidemic.infected.get(i) || epidemic.susceptibles.get(i));
    }

    private void findUpstreamParts() {
        List<BitSet> origins = epidemic.noEdges();
        terms.stream()
                .filter(term -> term.gain() && term.term().origin() >= 0)
                .forEach(term -> origins.get(term.row()).set(term.term().origin()));
        List<BitSet> above = StrongComponents.reach(origins);
        BitSet transmitting = (BitSet) epidemic.susceptibles.clone();
        infections.forEach(term -> transmitting.or(term.monomial().drivers()));
        for (BitSet group : groups) {
            BitSet part = new BitSet();
            group.stream().filter(transmitting::get).forEach(i -> part.or(above.get(i)));
            if (!part.isEmpty() && !part.equals(group) && !hasConstantBirths(part)) {
                upstreamParts.add(part);
            }
        }
    }

    private boolean hasConstantBirths(BitSet part) {
        return born.intersects(part);
    }

    /** Where no rate counts the living, a compartment that only accumulates may well be the recovered. */
    private boolean hasRefuge(BitSet group) {
        return (unrenewed.intersects(group)
                        && !countsLiving
                        && everyTerm.stream()
                                .anyMatch(term -> term.gain()
                                        && !group.get(term.row())
                                        && term.term().origin() >= 0
                                        && group.get(term.term().origin())))
                || uninfectedGains.stream().anyMatch(term -> group.get(term.row()) && !hasLoss(term.row()));
    }

    private boolean hasLoss(int compartment) {
        return losing.get(compartment);
    }

    /** Where susceptibles are made anew, found in one pass for all the groups. */
    private final class Renewal {
        private final BitSet renewed = new BitSet();
        private final BitSet births = new BitSet();
        private final BitSet deaths = new BitSet();

        Renewal() {
            uninfectedGains.stream()
                    .filter(Populations.this::makesSusceptible)
                    .forEach(term -> renewed.set(term.row()));
            epidemic.terms.stream()
                    .filter(term -> !renewed.get(term.row()) && isDivertedBirth(term))
                    .forEach(term -> renewed.set(term.row()));
            epidemic.terms.stream().filter(Populations.this::isBirth).forEach(term -> births.set(term.row()));
            if (!births.isEmpty()) {
                terms.stream().filter(Populations.this::isDeath).forEach(term -> deaths.set(term.row()));
            }
        }

        boolean reaches(BitSet group) {
            return renewed.intersects(group) || (births.intersects(group) && deaths.intersects(group));
        }
    }

    /** Births that are 0 at this point still make a model one of vital dynamics, as long as its susceptibles die. */
    private boolean isBirth(Term term) {
        return term.gain()
                && term.origin() == Term.OUTSIDE
                && epidemic.susceptibles.get(term.row())
                && !term.monomial().needsInfection();
    }

    private boolean isDeath(Active loss) {
        return !loss.gain()
                && epidemic.susceptibles.get(loss.row())
                && loss.monomial().linearIn() == loss.row()
                && everyTerm.stream()
                        .noneMatch(other -> other.gain()
                                && other.monomial().index() == loss.monomial().index()
                                && other.term()
                                        .coefficient()
                                        .symbols()
                                        .equals(loss.term().coefficient().symbols()));
    }

    private boolean makesSusceptible(Active term) {
        int origin = term.term().origin();
        return term.gain()
                && epidemic.susceptibles.get(term.row())
                && (origin == Term.OUTSIDE || !epidemic.susceptibles.get(origin))
                && !(term.monomial().needsInfection()
                        && term.monomial().factors().get(term.row()));
    }

    /**
     * Whether these are births of susceptibles, of which all go elsewhere here: (1 − p)·μ·N with p = 1. Two species may
     * have one death rate, so it takes the same parameters throughout to make two shares of one flow.
     */
    private boolean isDivertedBirth(Term birth) {
        if (!birth.gain()
                || !epidemic.susceptibles.get(birth.row())
                || birth.monomial().needsInfection()) {
            return false;
        }
        Set<String> parameters = birth.coefficient().symbols();
        return !parameters.isEmpty()
                && (birth.origin() == Term.OUTSIDE || !epidemic.susceptibles.get(birth.origin()))
                && everyTerm.stream()
                        .anyMatch(other -> other.gain()
                                && !epidemic.infected.get(other.row())
                                && !epidemic.susceptibles.get(other.row())
                                && other.monomial().index() == birth.monomial().index()
                                && parameters.equals(other.term().coefficient().symbols()));
    }
}
