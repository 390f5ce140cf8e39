package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Monomial;
import episweep.epidemics.infection.Term;
import episweep.input.expression.Expr;
import episweep.numerics.linear.StrongComponents;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What follows from the signs of the terms' coefficients alone. A sweep meets few patterns of signs, so this is worked
 * out once for each. Arrays hold compartments' indices, ascending.
 */
public final class FlowStructure {
    /** A term that is not zero; {@code index} is that of its coefficient. */
    public record Active(int index, Term term, boolean gain) {
        public int row() {
            return term.row();
        }

        public Monomial monomial() {
            return term.monomial();
        }
    }

    final byte[] signs;
    public final List<Active> everyTerm;

    /** Those of the live compartments. */
    public final List<Active> terms;

    public final List<Active> infections;

    /** All but those that only accumulate. */
    public final int[] live;

    /** The live uninfected that settle; the others belong to a population in which nobody turns susceptible anew. */
    public final int[] settling;

    /** The infected that lead to new infections. */
    public final int[] spreading;

    /** Whether each of the spreading leads to all the others. */
    public final boolean isOneChain;

    /** The settling, and the live infected that do not spread. */
    public final int[] bystanders;

    /** The live compartments, in groups between which nobody moves. */
    public final List<BitSet> populations = new ArrayList<>();

    /** Where a population has a part that nobody returns from: the rest, unless that has births. */
    public final List<BitSet> headwaters = new ArrayList<>();

    /** The compartments of the populations that have only one epidemic in them. */
    public final BitSet unrenewed = new BitSet();

    /** The infected that gain something while nobody is infected. */
    public final BitSet importing = new BitSet();

    /** Whether the rates of the settling are affine without infection. */
    public final boolean settlesLinearly;

    /** For each infected compartment, the infected that it can fill by itself. */
    public final List<BitSet> drives;

    final ConservationLaws all;
    final ConservationLaws diseaseFree;
    public final Optional<IncidenceForm> line;

    /** The strains that could persist. */
    public final List<Strain> strains;

    /** The uninfected that breed from themselves alone and are not susceptible, as predators and immune cells do. */
    public final int[] breeders;

    private final Epidemic epidemic;
    private final Map<BitSet, BitSet> fillings = new ConcurrentHashMap<>();

    FlowStructure(CompiledEpidemic dynamics, byte[] signs) {
        epidemic = dynamics.epidemic;
        this.signs = signs;
        infections = active(epidemic.infections, epidemic.terms.size());
        everyTerm = active(epidemic.terms, 0);
        BitSet alive = findLive();
        terms = everyTerm.stream().filter(term -> alive.get(term.row())).toList();
        live = alive.stream().toArray();
        drives = epidemic.noEdges();
        for (Active term : terms) {
            if (epidemic.infected.get(term.row()) && term.gain()) {
                if (infectedFactors(term).cardinality() <= 1) {
                    term.monomial().drivers().stream()
                            .forEach(i -> drives.get(i).set(term.row()));
                }
                importing.set(
                        term.row(),
                        importing.get(term.row()) || !term.monomial().needsInfection());
            }
        }
        findPopulations(alive);
        findHeadwaters();
        boolean oneEpidemic =
                !epidemic.sources.isEmpty() && epidemic.sources.stream().allMatch(unrenewed::get);
        settling = liveThat(i -> !epidemic.infected.get(i) && !oneEpidemic && !unrenewed.get(i));
        BitSet infecting = new BitSet();
        infections.forEach(term -> infecting.or(term.monomial().drivers()));
        List<BitSet> reach = StrongComponents.reach(drives);
        spreading = liveThat(i -> epidemic.infected.get(i) && reach.get(i).intersects(infecting));
        isOneChain =
                IntStream.of(spreading).allMatch(i -> IntStream.of(spreading).allMatch(reach.get(i)::get));
        BitSet settlers = setOf(settling);
        bystanders = liveThat(i ->
                settlers.get(i) || (epidemic.infected.get(i) && !reach.get(i).intersects(infecting)));
        List<Active> calm = terms.stream()
                .filter(term -> settlers.get(term.row()) && !term.monomial().needsInfection())
                .toList();
        settlesLinearly = calm.stream().allMatch(term -> term.monomial().isAffine());
        all = new ConservationLaws(epidemic, live, terms);
        diseaseFree = new ConservationLaws(epidemic, settling, calm);
        strains = Strain.find(epidemic, this, drained());
        breeders = liveThat(this::isBreeder);
        line = IncidenceForm.of(dynamics, this);
    }

    /**
     * The infected that are empty at every equilibrium, because their population has one epidemic and they lose members
     * for good. Where they do not, as without recovery, the infection stays.
     */
    public BitSet drained() {
        BitSet exits = new BitSet();
        for (Active term : terms) {
            if (!term.gain() && term.monomial().factors().get(term.row())) {
                exits.set(term.row());
            }
        }
        BitSet drained = (BitSet) unrenewed.clone();
        drained.and(epidemic.infected);
        drained.and(exits);
        return drained;
    }

    /** These infected, and all that they fill between them. */
    public BitSet filledBy(BitSet present) {
        return fillings.computeIfAbsent(present, this::fill);
    }

    private BitSet fill(BitSet present) {
        BitSet filled = (BitSet) present.clone();
        int before = -1;
        while (before < filled.cardinality()) {
            before = filled.cardinality();
            for (Active term : terms) {
                if (term.gain()
                        && epidemic.infected.get(term.row())
                        && term.monomial().drivers().intersects(filled)
                        && infectedFactors(term).stream().allMatch(filled::get)) {
                    filled.set(term.row());
                }
            }
        }
        return filled;
    }

    private BitSet infectedFactors(Active term) {
        BitSet factors = (BitSet) term.monomial().factors().clone();
        factors.and(epidemic.infected);
        return factors;
    }

    public static BitSet setOf(int[] indices) {
        BitSet set = new BitSet();
        IntStream.of(indices).forEach(set::set);
        return set;
    }

    private int[] liveThat(Predicate<Integer> test) {
        return IntStream.of(live).filter(test::test).toArray();
    }

    private List<Active> active(List<Term> candidates, int offset) {
        List<Active> active = new ArrayList<>();
        for (int k = 0; k < candidates.size(); k++) {
            Term term = candidates.get(k);
            if (signs[offset + k] != 0) {
                active.add(new Active(
                        offset + k,
                        term,
                        signs[offset + k] > 0 != term.monomial().negative()));
            }
        }
        return active;
    }

    /** Leaves out, again and again, the compartments on which no remaining rate depends. */
    private BitSet findLive() {
        BitSet alive = new BitSet();
        alive.set(0, epidemic.size);
        while (true) {
            BitSet used = (BitSet) epidemic.sources.clone();
            for (Active term : everyTerm) {
                if (alive.get(term.row())) {
                    used.or(term.monomial().uses());
                }
            }
            if (used.equals(alive)) {
                return alive;
            }
            alive = used;
        }
    }

    private void findPopulations(BitSet alive) {
        List<BitSet> links = epidemic.noEdges();
        for (Term term : epidemic.terms) {
            if (term.origin() >= 0 && alive.get(term.origin()) && alive.get(term.row())) {
                links.get(term.origin()).set(term.row());
                links.get(term.row()).set(term.origin());
            }
        }
        for (int[] members : StrongComponents.of(links)) {
            BitSet population = setOf(members);
            if (population.intersects(alive)) {
                populations.add(population);
                boolean renewed = terms.stream().anyMatch(term -> population.get(term.row()) && renews(term))
                        || epidemic.terms.stream().anyMatch(term -> population.get(term.row()) && isDiverted(term));
                if (population.intersects(epidemic.sources) && !renewed) {
                    unrenewed.or(population);
                }
            }
        }
    }

    private boolean isBreeder(int compartment) {
        List<Active> own =
                terms.stream().filter(term -> term.row() == compartment).toList();
        return !epidemic.infected.get(compartment)
                && !epidemic.sources.get(compartment)
                && own.stream().anyMatch(Active::gain)
                && own.stream().allMatch(term -> term.monomial().factors().get(compartment))
                && !epidemic.isSigned(compartment);
    }

    private void findHeadwaters() {
        List<BitSet> origins = epidemic.noEdges();
        BitSet fed = new BitSet();
        for (Active term : terms) {
            if (term.gain() && term.term().origin() >= 0) {
                origins.get(term.row()).set(term.term().origin());
            } else if (term.gain() && term.monomial().isConstant()) {
                fed.set(term.row());
            }
        }
        List<BitSet> above = StrongComponents.reach(origins);
        for (BitSet population : populations) {
            BitSet part = new BitSet();
            population.stream().filter(epidemic.sources::get).forEach(i -> part.or(above.get(i)));
            infections.stream()
                    .flatMapToInt(term -> term.monomial().drivers().stream())
                    .filter(population::get)
                    .forEach(i -> part.or(above.get(i)));
            if (!part.isEmpty() && !part.equals(population) && !part.intersects(fed)) {
                headwaters.add(part);
            }
        }
    }

    /** Whether these are births of susceptibles, of which all go elsewhere here: (1 − p)·μ·N with p = 1. */
    private boolean isDiverted(Term birth) {
        return birth.gain()
                && epidemic.sources.get(birth.row())
                && !birth.monomial().needsInfection()
                && (birth.origin() == Term.OUTSIDE || !epidemic.sources.get(birth.origin()))
                && everyTerm.stream()
                        .anyMatch(other -> other.gain()
                                && !epidemic.infected.get(other.row())
                                && !epidemic.sources.get(other.row())
                                && other.monomial().index() == birth.monomial().index()
                                && sharesSplit(birth.coefficient(), other.term().coefficient()));
    }

    /** Two species may have one death rate, so it takes the same parameters throughout to make two shares of a flow. */
    private static boolean sharesSplit(Expr one, Expr other) {
        return !one.symbols().isEmpty() && one.symbols().equals(other.symbols());
    }

    private boolean renews(Active term) {
        int origin = term.term().origin();
        return term.gain()
                && epidemic.sources.get(term.row())
                && (origin == Term.OUTSIDE || !epidemic.sources.get(origin))
                && !(term.monomial().needsInfection()
                        && term.monomial().factors().get(term.row()));
    }
}
