package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Monomial;
import episweep.epidemics.infection.Term;
import episweep.input.expression.Expr;
import episweep.numerics.linear.StrongComponents;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What follows from the signs of the terms' coefficients alone. A sweep meets few patterns of signs, so this is worked
 * out once for each. Arrays hold compartments' indices, ascending.
 */
public final class FlowStructure {
    /** A measured degree of homogeneity this close to 1 is 1. */
    private static final double SAME_DEGREE = 1e-9;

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

    /** All compartments but those that only accumulate, on which no rate depends. */
    public final int[] live;

    public final Populations populations;

    /** The live uninfected that come to rest without infection. Those of a population with one epidemic do not. */
    public final int[] settling;

    /** Whether the rates of the settling are affine without infection. */
    public final boolean settlesLinearly;

    /** The infected that lead to new infections. */
    public final int[] spreading;

    /** Whether each of the spreading leads to all the others. */
    public final boolean isIrreducible;

    /** The settling, and the live infected that do not spread. */
    public final int[] bystanders;

    /** The infected that gain something while nobody is infected. */
    public final BitSet importing = new BitSet();

    /** For each infected compartment, the infected that it can fill by itself. */
    public final List<BitSet> drives;

    /** Whether some gain needs two infected compartments at once. */
    public final boolean hasCooperation;

    /** The infected that {@link Populations#drained} shows to be empty at every equilibrium. */
    public final BitSet drained;

    /** The strains that could persist. */
    public final List<Strain> strains;

    /** The members of each strain, of those that must burn out too. */
    public final List<BitSet> everyStrain;

    /** The uninfected that gain nothing while they are empty, such as predators, or hosts that breed from themselves. */
    public final int[] selfSustaining;

    /** Whether the force of infection vanishes as the population does, as under mass action. */
    public final boolean isDensityDependent;

    public final Optional<IncidenceForm> singleIncidence;
    public final GroupTransmission transmission;

    final ConservationLaws conservation;
    final ConservationLaws diseaseFreeConservation;

    private final Epidemic epidemic;
    private final boolean hasShares;
    private final Map<BitSet, BitSet> fillings = new ConcurrentHashMap<>();

    FlowStructure(CompiledEpidemic dynamics, byte[] signs) {
        epidemic = dynamics.epidemic;
        this.signs = signs;
        infections = active(epidemic.infections, epidemic.terms.size());
        everyTerm = active(epidemic.terms, 0);
        BitSet alive = findLive();
        terms = everyTerm.stream().filter(term -> alive.get(term.row())).toList();
        live = Vectors.indices(alive);
        List<Active> gains = terms.stream()
                .filter(term -> term.gain() && epidemic.infected.get(term.row()))
                .toList();
        drives = epidemic.noEdges();
        for (Active gain : gains) {
            if (infectedFactors(gain).cardinality() <= 1) {
                gain.monomial().drivers().stream().forEach(i -> drives.get(i).set(gain.row()));
            }
            importing.set(
                    gain.row(), importing.get(gain.row()) || !gain.monomial().needsInfection());
        }
        hasCooperation = gains.stream().anyMatch(gain -> infectedFactors(gain).cardinality() > 1);
        populations = new Populations(epidemic, alive, everyTerm, terms, infections);
        boolean oneEpidemic = !epidemic.susceptibles.isEmpty()
                && epidemic.implicitSusceptibles().isEmpty()
                && epidemic.susceptibles.stream().allMatch(populations.unrenewed::get);
        settling = liveThat(i -> !epidemic.infected.get(i) && !oneEpidemic && !populations.unrenewed.get(i));
        BitSet infecting = new BitSet();
        infections.forEach(term -> infecting.or(term.monomial().drivers()));
        List<BitSet> reach = StrongComponents.reach(drives);
        spreading = liveThat(i -> epidemic.infected.get(i) && reach.get(i).intersects(infecting));
        isIrreducible =
                IntStream.of(spreading).allMatch(i -> IntStream.of(spreading).allMatch(reach.get(i)::get));
        BitSet settlers = Vectors.setOf(settling);
        bystanders = liveThat(i ->
                settlers.get(i) || (epidemic.infected.get(i) && !reach.get(i).intersects(infecting)));
        List<Active> withoutInfection = terms.stream()
                .filter(term -> settlers.get(term.row()) && !term.monomial().needsInfection())
                .toList();
        settlesLinearly =
                withoutInfection.stream().allMatch(term -> term.monomial().isAffine());
        conservation = new ConservationLaws(epidemic, live, terms);
        diseaseFreeConservation = new ConservationLaws(epidemic, settling, withoutInfection);
        drained = populations.drained();
        strains = Strain.find(epidemic, this, drained);
        everyStrain = Strain.find(epidemic, this, new BitSet()).stream()
                .map(Strain::members)
                .toList();
        selfSustaining = findSelfSustaining();
        isDensityDependent = infections.stream()
                .allMatch(term -> term.monomial().homogeneity() > 1 + SAME_DEGREE
                        || (term.monomial().degree() == 2
                                && hasConstantTerm(term.monomial().divisor())));
        hasShares = populations.hosts.size() == 1
                && !epidemic.hasDelays()
                && terms.stream().allMatch(term -> Math.abs(term.monomial().homogeneity() - 1) < SAME_DEGREE)
                && IntStream.of(live)
                        .allMatch(i -> epidemic.infected.get(i)
                                || hosts().get(i)
                                || epidemic.implicitSusceptibles().stream()
                                        .anyMatch(
                                                remainder -> remainder.symbols().contains(epidemic.name(i))));
        singleIncidence = IncidenceForm.of(dynamics, this);
        transmission = GroupTransmission.of(epidemic, this);
    }

    /** Whether the model is one population with rates of degree one, so that its shares have equations of their own. */
    public boolean hasShares() {
        return hasShares;
    }

    /** The first population of hosts. */
    BitSet hosts() {
        return populations.hosts.get(0);
    }

    /** These infected, and all that they fill between them. The set is not to be changed. */
    public BitSet filledBy(BitSet present) {
        return fillings.computeIfAbsent((BitSet) present.clone(), this::fill);
    }

    private BitSet fill(BitSet present) {
        BitSet filled = (BitSet) present.clone();
        for (int before = -1; before < filled.cardinality(); ) {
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

    BitSet infectedFactors(Active term) {
        BitSet factors = (BitSet) term.monomial().factors().clone();
        factors.and(epidemic.infected);
        return factors;
    }

    /** Whether an affine divisor stays above 0 in an empty population, as that of a saturating incidence does. */
    private boolean hasConstantTerm(Expr divisor) {
        return !divisor.substitute(epidemic.model.state().stream()
                        .collect(Collectors.toMap(symbol -> symbol, symbol -> Expr.ZERO)))
                .is(0);
    }

    private int[] liveThat(IntPredicate test) {
        return IntStream.of(live).filter(test).toArray();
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
            BitSet used = (BitSet) epidemic.susceptibles.clone();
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

    private int[] findSelfSustaining() {
        BitSet gaining = new BitSet();
        BitSet movingWhenEmpty = new BitSet();
        for (Active term : terms) {
            if (term.gain()) {
                gaining.set(term.row());
            }
            if (!term.monomial().factors().get(term.row())) {
                movingWhenEmpty.set(term.row());
            }
        }
        return liveThat(
                i -> !epidemic.infected.get(i) && gaining.get(i) && !movingWhenEmpty.get(i) && !epidemic.isSigned(i));
    }
}
