package episweep.epidemics.symbolic;

import episweep.epidemics.symbolic.ExactRates.Conserved;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Proves the disease-free equilibrium globally stable with Q = Σ wᵢyᵢ over the infected that spread (Shuai and van den
 * Driessche, 2013). It shows that the equilibrium is the only bounded whole orbit in the attracting region.
 */
final class LinearProof {
    private final Region region;
    private final ExactRates exact;
    private final List<Integer> spreading;
    private final List<Integer> others;

    private LinearProof(Region region, List<Integer> spreading) {
        this.region = region;
        this.spreading = spreading;
        exact = region.exact;
        others = region.live.stream().filter(i -> !spreading.contains(i)).toList();
    }

    /**
     * The weights of a proof, by compartment.
     *
     * @param infectiousness for each of the spreading; the weights solve w·(V − F) = this, and any will do for a proof
     * @param expected the equilibrium that the proof must be about
     */
    static Optional<double[]> of(Region region, List<Integer> spreading, double[] infectiousness, double[] expected) {
        if (!region.attracts()) {
            return Optional.empty();
        }
        LinearProof proof = new LinearProof(region, spreading);
        double scale = Arrays.stream(expected).map(Math::abs).sum();
        return proof.rest()
                .filter(rest -> region.live.stream()
                        .allMatch(i -> Setting.agree(rest.get(i).toDouble(), expected[i], scale)))
                .flatMap(rest -> proof.weights(
                        rest, Arrays.stream(infectiousness).mapToObj(Ratio::of).toList()));
    }

    /** Where the others end while nobody spreads, if they then follow affine rates that are stable. */
    private Optional<List<Ratio>> rest() {
        List<Fraction> calm = new ArrayList<>(exact.rates);
        others.forEach(i -> calm.set(i, exact.rates.get(i).without(spreading)));
        List<Integer> free = new ArrayList<>(others);
        List<List<Ratio>> a = new ArrayList<>();
        List<Ratio> b = new ArrayList<>();
        for (Conserved total : region.totals) {
            if (!free.remove(Integer.valueOf(total.keeper()))) {
                return Optional.empty();
            }
            a.add(others.stream().map(total.weights()::get).toList());
            b.add(total.value());
        }
        if (!others.stream().allMatch(i -> calm.get(i).isAffine())) {
            return Optional.empty();
        }
        a.addAll(Matrices.of(others, others, (i, j) -> calm.get(i).coefficient(j)));
        others.forEach(i -> b.add(calm.get(i).coefficient().negated()));
        List<List<Ratio>> reduced = Matrices.of(
                free,
                free,
                (i, j) -> region.totals.stream()
                        .map(total -> calm.get(i)
                                .coefficient(total.keeper())
                                .times(total.weights().get(j)))
                        .reduce(calm.get(i).coefficient(j), Ratio::minus));
        return Matrices.solveFor(a, b).filter(x -> Hurwitz.isStable(reduced)).map(x -> {
            List<Ratio> rest = new ArrayList<>(Collections.nCopies(exact.size, Ratio.ZERO));
            Matrices.indices(others.size()).forEach(k -> rest.set(others.get(k), x.get(k)));
            return rest;
        });
    }

    private Optional<double[]> weights(List<Ratio> rest, List<Ratio> infectiousness) {
        List<List<Ratio>> turnover = Matrices.of(
                spreading,
                spreading,
                (j, i) -> exact.rates.get(i).slope(j, rest::get).negated());
        return Matrices.solveFor(turnover, infectiousness)
                .filter(w -> w.stream().allMatch(weight -> weight.signum() > 0))
                .filter(w -> decreases(w, infectiousness) && allVanish(turnover, infectiousness))
                .map(w -> {
                    double[] weights = new double[exact.size];
                    Matrices.indices(w.size())
                            .forEach(k -> weights[spreading.get(k)] =
                                    w.get(k).over(w.get(0)).toDouble());
                    return weights;
                });
    }

    /** Q' ≤ −½ Σ cᵢyᵢ, so that Q' = 0 only where the infectious are gone. */
    private boolean decreases(List<Ratio> weights, List<Ratio> infectiousness) {
        List<Fraction> rates = exact.on(region.polytope());
        Fraction excess = exact.zero;
        for (int k = 0; k < spreading.size(); k++) {
            int i = spreading.get(k);
            excess = excess.plus(rates.get(i).times(weights.get(k)))
                    .plus(exact.zero.variable(i).times(infectiousness.get(k).times(Ratio.HALF)));
        }
        return infectiousness.stream().allMatch(c -> c.signum() >= 0)
                && region.polytope().isNonNegative(excess.negated());
    }

    /** LaSalle's step: a compartment that stays empty is fed by none, so those that would feed it are empty too. */
    private boolean allVanish(List<List<Ratio>> turnover, List<Ratio> infectiousness) {
        Deque<Integer> pending = new ArrayDeque<>(Matrices.indices(spreading.size()));
        pending.removeIf(k -> infectiousness.get(k).isZero());
        Set<Integer> empty = new TreeSet<>(pending.stream().map(spreading::get).toList());
        while (!pending.isEmpty()) {
            int fed = pending.pop();
            for (int k = 0; k < spreading.size(); k++) {
                Ratio feed = turnover.get(k).get(fed).negated().times(Ratio.HALF);
                int feeder = spreading.get(k);
                if (feed.signum() > 0 && !empty.contains(feeder)) {
                    Fraction rate = exact.rates.get(spreading.get(fed)).without(empty);
                    if (region.polytope()
                            .isNonNegative(
                                    rate.minus(exact.zero.variable(feeder).times(feed)))) {
                        empty.add(feeder);
                        pending.add(k);
                    }
                }
            }
        }
        return empty.size() == spreading.size();
    }
}
