package episweep.epidemics.bifurcation;

import java.util.List;
import java.util.function.Consumer;

/**
 * Looks for closed branches that lie wholly between two stations. Near one, the search for equilibria misses a pair by
 * a gap that has a minimum along the parameter, and golden sections follow that minimum down.
 */
final class Isolas {
    private static final double GOLDEN = 0.3819660112501051;
    private static final int MOST_SECTIONS = 45;

    private Isolas() {}

    /** Hands over each station found at which there are more equilibria than around it. */
    static void seek(Slice slice, List<Station> stations, Consumer<Station> found) {
        for (int k = 0; k < stations.size(); k++) {
            Station before = stations.get(Math.max(0, k - 1));
            Station best = stations.get(k);
            Station after = stations.get(Math.min(stations.size() - 1, k + 1));
            // The gap also closes at a fold that is known, and the count changes there.
            boolean even = count(before) == count(best) && count(after) == count(best);
            if (even && best.miss() <= Math.min(before.miss(), after.miss()) && Double.isFinite(best.miss())) {
                descend(slice, before, best, after, found);
            }
        }
    }

    private static void descend(Slice slice, Station before, Station best, Station after, Consumer<Station> found) {
        for (int k = 0; k < MOST_SECTIONS; k++) {
            double rise = Math.max(before.miss(), after.miss()) - best.miss();
            if (best.miss() > 8 * rise && k > 0) {
                return;
            }
            boolean right = after.value() - best.value() > best.value() - before.value();
            double far = (right ? after : before).value();
            Station probe = Station.at(slice, best.value() + GOLDEN * (far - best.value()), true);
            if (count(probe) > count(best) && probe.isLike(best)) {
                found.accept(probe);
                return;
            } else if (probe.miss() < best.miss()) {
                before = right ? best : before;
                after = right ? after : best;
                best = probe;
            } else if (right) {
                after = probe;
            } else {
                before = probe;
            }
        }
    }

    private static int count(Station station) {
        return station.portrait().endemic().size();
    }
}
