package episweep.epidemics.bifurcation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The branches and special points of one grid line. */
final class LineSearch {
    /** Two special points are one if their values agree this closely, in weights. */
    private static final double SAME_VALUE = 1e-8;

    /** A state is known only to the square root of the parameter's accuracy next to a fold. */
    private static final double SAME_STATE = 1e-4;

    private static final double SAME_FREQUENCY = 1e-5;

    /** A compartment below this share of the population is empty for the comparison. */
    private static final double EMPTY = 1e-10;

    final List<IntervalBranches> intervals = new ArrayList<>();

    private final ModelFamily family;

    LineSearch(GridLine line) {
        family = line.family;
        // With at most one endemic equilibrium there is no isola to look for. The probe avoids any round value.
        boolean simple = family.linear && line.isUniqueAt(family.axis.lowest() + 0.618 * family.range());
        for (List<EquilibriaAtValue> samples : family.grid.intervals(line, simple)) {
            intervals.add(new IntervalBranches(line, samples, simple));
        }
    }

    /** The special points by ascending value, each once. */
    List<SpecialPoint> points() {
        List<SpecialPoint> all = new ArrayList<>();
        intervals.forEach(interval -> all.addAll(interval.points()));
        all.sort(Comparator.comparingDouble(SpecialPoint::value));
        List<SpecialPoint> distinct = new ArrayList<>();
        for (SpecialPoint point : all) {
            boolean repeated = distinct.stream()
                    .anyMatch(known -> known.kind() == point.kind()
                            && known.note().equals(point.note())
                            && coincide(known, point));
            if (!repeated && !isBetterTold(point, all)) {
                distinct.add(point);
            }
        }
        return distinct;
    }

    /** Where branches cross each sees its own part: the side branch of a pitchfork turns, which is no fold. */
    private boolean isBetterTold(SpecialPoint point, List<SpecialPoint> all) {
        Set<BifurcationKind> better = switch (point.kind()) {
            case FOLD -> Set.of(BifurcationKind.THRESHOLD);
            case THRESHOLD -> Set.of(BifurcationKind.TRANSCRITICAL_FORWARD, BifurcationKind.TRANSCRITICAL_BACKWARD);
            default -> Set.of();
        };
        return all.stream().anyMatch(other -> better.contains(other.kind()) && coincide(other, point));
    }

    private boolean coincide(SpecialPoint a, SpecialPoint b) {
        if (Math.abs(a.value() - b.value()) > SAME_VALUE * family.weight(a.value())
                || Math.abs(a.frequency() - b.frequency()) > SAME_FREQUENCY * a.frequency()) {
            return false;
        }
        double scale = a.state().stream()
                .filter(Double::isFinite)
                .mapToDouble(Math::abs)
                .sum();
        return IntStream.range(0, Math.min(a.state().size(), b.state().size()))
                .noneMatch(i -> Math.abs(a.state().get(i) - b.state().get(i))
                        > SAME_STATE * Math.abs(a.state().get(i)) + EMPTY * scale);
    }
}
