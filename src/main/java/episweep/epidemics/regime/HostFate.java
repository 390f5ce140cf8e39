package episweep.epidemics.regime;

import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.LongRun;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.equilibrium.EndemicSearch;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import episweep.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Decides what becomes of a population that no equilibrium holds. That the disease burns out needs a positive reason,
 * since it may as well end its hosts. Where the flows give none, the model is integrated until the end shows.
 */
final class HostFate {
    /** A population below this share of its size without infection, and falling, is dying out. */
    private static final double VANISHED = 1e-6;

    /** An infection below this share of the population has ended, unless it can regrow. */
    private static final double ENDED = 1e-9;

    /** A population above this multiple of its first size has no bound. */
    private static final double UNBOUNDED = 1e12;

    /** The first infected, as a share of the population. */
    private static final double SEED = 1e-4;

    /** How far from an unstable equilibrium a run starts, as a share of its infected. */
    private static final double NUDGE = 0.1;

    /** How many of the slowest time constants must pass before a run counts as settled. */
    private static final double SETTLING_TIMES = 15;

    /** A spiral that grows so slowly that it needs more turns than this is next to a Hopf point, where the cycle is small. */
    private static final double MOST_TURNS = 1000;

    /** A population whose lowest value keeps this share when the time is doubled has stopped falling. */
    private static final double LEVEL = 0.9;

    private static final int MOST_DOUBLINGS = 40;

    private enum Fate {
        BURNS_OUT,
        ENDS_HOSTS,
        PERSISTS,
        GROWS,
        UNDECIDED
    }

    private final ModelAtPoint point;
    private final EndemicSearch search;
    private final Spectrum spectrum;
    private final NextGeneration generations;

    HostFate(ModelAtPoint point, EndemicSearch search, NextGeneration generations, Spectrum spectrum) {
        this.point = point;
        this.spectrum = spectrum;
        this.search = search;
        this.generations = generations;
    }

    /** In shares: whether the population grows without infection, and shrinks at its stable endemic shares. */
    boolean shrinksOnlyWithDisease(double[] diseaseFree, List<Equilibrium> endemic) {
        return point.populationGrowth(diseaseFree) > 0
                && endemic.stream().anyMatch(rest -> rest.isStable() && point.populationGrowth(rest.state()) < 0);
    }

    /** The regime of a point whose only equilibrium, the disease-free one, is stable. */
    Regime withoutEndemicEquilibrium(double[] diseaseFree, Notes notes) {
        if (point.structure.hasShares() && !point.hostsThatMayDieOut().isEmpty() && sharesStayEndemic(diseaseFree)) {
            notes.add("a few cases die out, but enough of them end the whole population");
            return Regime.BISTABLE;
        }
        OptionalInt drifting = drifting(diseaseFree);
        if (drifting.isPresent() && spreadsLater(diseaseFree)) {
            notes.add("r0 and the dfe columns are those of the start; the disease can spread once \""
                    + point.epidemic.name(drifting.getAsInt()) + "\" has changed");
            return Regime.OUTBREAK;
        }
        return Regime.DISEASE_FREE;
    }

    /** In a model with one epidemic: something besides the hosts that changes without infection, as antibodies wane. */
    private OptionalInt drifting(double[] diseaseFree) {
        FlowStructure structure = point.structure;
        if (structure.settling.length > 0
                || point.dynamics.delayedFlows.isPresent()
                || structure.live.length == structure.populations.unrenewed.cardinality()) {
            return OptionalInt.empty();
        }
        point.evaluateRates(diseaseFree);
        return IntStream.of(structure.live)
                .filter(i -> !structure.populations.unrenewed.get(i) && point.rates[i] != 0)
                .findFirst();
    }

    private boolean spreadsLater(double[] diseaseFree) {
        double longest = SETTLING_TIMES / slowestRate(diseaseFree);
        return DoubleStream.of(longest / LongRun.SAMPLES, longest)
                .mapToObj(span ->
                        point.dynamics.longRun().states(point.parameters, diseaseFree, span, point.scale(diseaseFree)))
                .flatMap(List::stream)
                .anyMatch(state -> generations.at(0, state) > 1);
    }

    /** The regime of a point at which every equilibrium is unstable. */
    Regime withoutStableEquilibrium(
            DiseaseFreeAnalysis free, List<Equilibrium> endemic, boolean burnsOut, Notes notes) {
        double[] state = free.forSearch().state();
        boolean settles = free.forSearch().stability().isPresent() || !point.structure.importing.isEmpty();
        List<int[]> atRisk = settles ? atRisk(state) : List.of();
        Fate fate;
        // An unstable disease-free equilibrium keeps a disease going only if it is no member of a family.
        boolean hostsLast = !point.hasDiseaseFreeFamily() && (atRisk.isEmpty() || recoverWhenRare(free));
        if (!endemic.isEmpty() && settles && (hostsLast || point.dynamics.delayedFlows.isPresent())) {
            fate = Fate.PERSISTS;
        } else if (burnsOut && settles && (atRisk.isEmpty() || point.structure.isDensityDependent)) {
            fate = Fate.BURNS_OUT;
        } else if (point.dynamics.delayedFlows.isPresent()) {
            fate = Fate.UNDECIDED;
        } else {
            fate = burnsOut && sharesStayEndemic(state) ? Fate.ENDS_HOSTS : integrated(state, endemic, atRisk);
        }
        if (fate == Fate.ENDS_HOSTS) {
            return Regime.HOST_EXTINCTION;
        } else if (fate == Fate.PERSISTS && !endemic.isEmpty()) {
            return Regime.OSCILLATING;
        } else if (fate == Fate.BURNS_OUT
                && (endemic.isEmpty() || point.hasDiseaseFreeFamily())
                && settles
                && !(free.r0() < 1)) {
            return Regime.OUTBREAK;
        }
        notes.add(
                switch (fate) {
                    case GROWS -> "no equilibrium holds the population, which grows without bound with the disease too";
                    case PERSISTS -> "the disease persists, but at no equilibrium; look at a long run with simulate";
                    default ->
                        "no equilibrium is stable, and where the disease leads could not be told; look at a long run with simulate";
                });
        return Regime.UNKNOWN;
    }

    /** The host populations that last without the disease, and that neither births nor a conserved total keep up. */
    private List<int[]> atRisk(double[] diseaseFree) {
        List<BitSet> mortal = point.hostsThatMayDieOut();
        if (mortal.isEmpty()) {
            return List.of();
        }
        point.dynamics.rates.get().evaluate(0, diseaseFree, point.parameters, point.rates);
        double[] rates = point.rates.clone();
        point.evaluateJacobian(diseaseFree);
        double rounding = ModelAtPoint.NEGLIGIBLE * point.fastestRate(point.structure.live) * point.scale(diseaseFree);
        return mortal.stream()
                .filter(group -> group.stream().mapToDouble(i -> rates[i]).sum() >= -rounding)
                .map(Vectors::indices)
                .filter(group -> Vectors.norm(diseaseFree, group) > 0)
                .toList();
    }

    /** Whether a lone host multiplies when it is rare. A density-dependent disease fades before it does, and cannot end it. */
    private boolean recoverWhenRare(DiseaseFreeAnalysis free) {
        FlowStructure structure = point.structure;
        if (!structure.isDensityDependent
                || !Double.isFinite(free.r0())
                || structure.populations.hosts.size() != 1
                || !IntStream.of(structure.settling).allMatch(structure.populations.hosts.get(0)::get)) {
            return false;
        }
        double[] rare = DoubleStream.of(free.forSearch().state())
                .map(value -> value * VANISHED * VANISHED)
                .toArray();
        return spectrum.leading(rare, point.parameters, point.evaluateJacobian(rare), structure.settling, 0)
                        .stability()
                == Stability.UNSTABLE;
    }

    /** Whether the shares of a population that must shrink come to rest with infection, which then never lets go. */
    private boolean sharesStayEndemic(double[] diseaseFree) {
        if (!point.structure.hasShares() || point.isInShares()) {
            return false;
        }
        point.changeToShares();
        boolean stays = search.mostInfected(diseaseFree)
                .filter(rest -> rest.isStable() && point.populationGrowth(rest.state()) < 0)
                .isPresent();
        point.moveTo(point.parameters, point.initial);
        return stays;
    }

    /** Starts beside each unstable equilibrium, since a cycle around it may last though a first epidemic is fatal. */
    private Fate integrated(double[] diseaseFree, List<Equilibrium> endemic, List<int[]> atRisk) {
        double slowest = slowestRate(diseaseFree);
        for (Equilibrium equilibrium : endemic) {
            double[] start = equilibrium.state().clone();
            Arrays.stream(point.infected).forEach(i -> start[i] *= 1 + NUDGE);
            // An equilibrium may be unstable only to something that is absent from it.
            IntStream.of(point.structure.live)
                    .filter(i -> start[i] == 0 && point.initial[i] > 0)
                    .forEach(i -> start[i] = SEED * point.initial[i]);
            double turns = MOST_TURNS * 2 * Math.PI / equilibrium.frequency();
            double patience = Math.min(turns, SETTLING_TIMES / Math.min(slowest, equilibrium.growth()));
            if (follow(start, patience, diseaseFree, atRisk) == Fate.PERSISTS) {
                return Fate.PERSISTS;
            }
        }
        double[] start = diseaseFree.clone();
        IntStream.of(point.structure.spreading).forEach(i -> start[i] = SEED * point.scale(diseaseFree));
        return follow(start, SETTLING_TIMES / slowest, diseaseFree, atRisk);
    }

    private double slowestRate(double[] state) {
        point.evaluateJacobian(state);
        return IntStream.of(point.structure.live)
                .mapToDouble(i -> Math.abs(point.jacobian[i * point.size + i]))
                .filter(rate -> rate > 0 && Double.isFinite(rate))
                .min()
                .orElse(1);
    }

    /** Integrates over ever longer spans, the first of them {@code patience}, until one shows the fate. */
    private Fate follow(double[] start, double patience, double[] diseaseFree, List<int[]> atRisk) {
        double[] state = start;
        double lowestBefore = Double.POSITIVE_INFINITY;
        double highestBefore = 0;
        double scale = point.scale(start);
        for (int doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
            List<double[]> course =
                    point.dynamics.longRun().states(point.parameters, state, Math.scalb(patience, doubling), scale);
            if (course.stream().anyMatch(now -> point.scale(now) > UNBOUNDED * scale)) {
                return Fate.GROWS;
            }
            DoubleSummaryStatistics hosts = course.stream()
                    .mapToDouble(now -> atRisk.stream()
                            .mapToDouble(group -> Vectors.norm(now, group) / Vectors.norm(diseaseFree, group))
                            .min()
                            .orElse(point.scale(now) / scale))
                    .summaryStatistics();
            if (!atRisk.isEmpty()
                    && course.size() > 1
                    && course.subList(course.size() / 2, course.size()).stream()
                            .allMatch(now -> hasVanished(now, diseaseFree, atRisk))) {
                return Fate.ENDS_HOSTS;
            } else if (course.size() < LongRun.SAMPLES) {
                return Fate.UNDECIDED;
            }
            state = course.get(course.size() - 1);
            double mostInfected = course.stream()
                    .skip(course.size() / 2)
                    .mapToDouble(point::infection)
                    .max()
                    .orElse(0);
            double mostBefore = course.stream()
                    .limit(course.size() / 2)
                    .mapToDouble(point::infection)
                    .max()
                    .orElse(0);
            boolean holds = hosts.getMin() > LEVEL * lowestBefore;
            boolean level = holds && LEVEL * hosts.getMax() < highestBefore;
            if (holds && mostInfected < ENDED * point.scale(state) && !(generations.at(0, whatRemains(state)) > 1)) {
                return Fate.BURNS_OUT;
            } else if (level && doubling > 1 && LEVEL * mostBefore <= mostInfected) {
                // Infected that a trough has taken below the range of a double count too, if they could regrow.
                return Fate.PERSISTS;
            }
            lowestBefore = hosts.getMin();
            highestBefore = hosts.getMax();
        }
        return Fate.UNDECIDED;
    }

    /** The uninfected of a state. In a family of disease-free states, those that have dwindled with the infected stay away. */
    private double[] whatRemains(double[] state) {
        double least = point.hasDiseaseFreeFamily() ? ENDED * point.scale(state) : 0;
        return DoubleStream.of(point.withoutInfected(state))
                .map(value -> Math.abs(value) < least ? 0 : value)
                .toArray();
    }

    private static boolean hasVanished(double[] state, double[] diseaseFree, List<int[]> atRisk) {
        return atRisk.stream()
                .anyMatch(group -> Vectors.norm(state, group) < VANISHED * Vectors.norm(diseaseFree, group));
    }
}
