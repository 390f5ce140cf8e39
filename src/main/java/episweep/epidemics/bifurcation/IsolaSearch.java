package episweep.epidemics.bifurcation;

import episweep.numerics.roots.ScalarSearch;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Looks for closed branches that lie wholly between two sampled values. Near one, the search for equilibria misses a
 * pair by a gap that has a minimum along the parameter, and golden sections follow that minimum down.
 */
final class IsolaSearch {
    private static final int MOST_SECTIONS = 45;

    /** A gap this many times its rise to either neighbour will not close between them. */
    private static final double HOPELESS = 8;

    private final GridLine line;
    private final EquilibriaAtValue start;

    /** The gap at each value tried. */
    private final TreeMap<Double, Double> gaps = new TreeMap<>();

    private Optional<EquilibriaAtValue> found = Optional.empty();

    private IsolaSearch(GridLine line, EquilibriaAtValue start) {
        this.line = line;
        this.start = start;
    }

    /** Hands over each value found at which there are more equilibria than around it. */
    static void seek(GridLine line, List<EquilibriaAtValue> samples, Consumer<EquilibriaAtValue> found) {
        for (int k = 0; k < samples.size(); k++) {
            EquilibriaAtValue before = samples.get(Math.max(0, k - 1));
            EquilibriaAtValue best = samples.get(k);
            EquilibriaAtValue after = samples.get(Math.min(samples.size() - 1, k + 1));
            // The gap also closes at a fold that is known, and the count changes there.
            boolean even = before.endemicCount() == best.endemicCount() && after.endemicCount() == best.endemicCount();
            if (even
                    && best.nearMiss() <= Math.min(before.nearMiss(), after.nearMiss())
                    && Double.isFinite(best.nearMiss())) {
                IsolaSearch search = new IsolaSearch(line, best);
                Stream.of(before, best, after).forEach(sample -> search.gaps.put(sample.value(), sample.nearMiss()));
                ScalarSearch.summit(
                        value -> -search.gap(value), before.value(), best.value(), after.value(), MOST_SECTIONS);
                search.found.ifPresent(found);
            }
        }
    }

    /** Once the search is decided, every value looks worse than the best and costs nothing. */
    private double gap(double value) {
        if (!gaps.containsKey(value) && found.isEmpty() && !isHopeless()) {
            EquilibriaAtValue sample = line.equilibria(value, true);
            gaps.put(value, sample.nearMiss());
            found = Optional.of(sample)
                    .filter(more -> more.endemicCount() > start.endemicCount() && more.isLike(start));
        }
        return gaps.getOrDefault(value, Double.POSITIVE_INFINITY);
    }

    private boolean isHopeless() {
        Map.Entry<Double, Double> best = Collections.min(gaps.entrySet(), Map.Entry.comparingByValue());
        double beside = Stream.of(gaps.lowerEntry(best.getKey()), gaps.higherEntry(best.getKey()))
                .filter(Objects::nonNull)
                .mapToDouble(Map.Entry::getValue)
                .max()
                .orElse(0);
        return gaps.size() > 3 && best.getValue() > HOPELESS * (beside - best.getValue());
    }
}
