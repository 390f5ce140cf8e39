package episweep.epidemics.regime;

import episweep.epidemics.dynamics.LongRun;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.equilibrium.EndemicSearch;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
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
    private final NextGeneration generations;

    HostFate(ModelAtPoint point, EndemicSearch search, NextGeneration generations) {
        this.point = point;
        this.search = search;
        this.generations = generations;
    }

    /** In shares: whether the population grows without infection, and shrinks at its stable endemic shares. */
    boolean shrinksOnlyWithDisease(double[] diseaseFree, List<Equilibrium> endemic) {
        return point.populationGrowth(diseaseFree) > 0
                && endemic.stream().anyMatch(rest -> rest.isStable() && point.populationGrowth(rest.state()) < 0);
    }

    /** The regime of a point at which every equilibrium is unstable. */
    Regime withoutStableEquilibrium(
            DiseaseFreeAnalysis free, List<Equilibrium> endemic, boolean burnsOut, Notes notes) {
        double[] state = free.forSearch().state();
        boolean settles = free.forSearch().stability().isPresent() || !point.structure.importing.isEmpty();
        List<int[]> atRisk = settles ? atRisk(state) : List.of();
        Fate fate;
        if (!endemic.isEmpty() && (atRisk.isEmpty() || point.dynamics.delayedFlows.isPresent()) && settles) {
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
        } else if (fate == Fate.BURNS_OUT && endemic.isEmpty() && settles && !(free.r0() < 1)) {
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
        point.dynamics.rates.evaluate(0, diseaseFree, point.parameters, point.rates);
        double[] rates = point.rates.clone();
        point.evaluateJacobian(diseaseFree);
        double rounding = ModelAtPoint.NEGLIGIBLE * point.fastestRate(point.structure.live) * point.scale(diseaseFree);
        return mortal.stream()
                .filter(group -> group.stream().mapToDouble(i -> rates[i]).sum() >= -rounding)
                .map(Vectors::indices)
                .filter(group -> Vectors.norm(diseaseFree, group) > 0)
                .toList();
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
        point.evaluateJacobian(diseaseFree);
        double slowest = IntStream.of(point.structure.live)
                .mapToDouble(i -> Math.abs(point.jacobian[i * point.size + i]))
                .filter(rate -> rate > 0 && Double.isFinite(rate))
                .min()
                .orElse(1);
        for (Equilibrium equilibrium : endemic) {
            double[] start = equilibrium.state().clone();
            Arrays.stream(point.infected).forEach(i -> start[i] *= 1 + NUDGE);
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
            if (holds
                    && mostInfected < ENDED * point.scale(state)
                    && !(generations.at(0, point.withoutInfected(state)) > 1)) {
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

    private static boolean hasVanished(double[] state, double[] diseaseFree, List<int[]> atRisk) {
        return atRisk.stream()
                .anyMatch(group -> Vectors.norm(state, group) < VANISHED * Vectors.norm(diseaseFree, group));
    }
}
