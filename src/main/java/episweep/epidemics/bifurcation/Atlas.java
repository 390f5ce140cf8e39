package episweep.epidemics.bifurcation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Everything that is found on one grid line. */
final class Atlas {
    final List<Stretch> stretches = new ArrayList<>();

    private final ModelFamily family;

    /** Explores the grid line that a slice is on. */
    Atlas(Slice slice, SearchGrid survey) {
        family = slice.family;
        // With one incidence there is one endemic equilibrium at most, so there is no isola to look for.
        boolean simple = family.linear
                && slice.moveTo(family.line.lowest() + 0.618 * family.range())
                && slice.equations.hasClosedForm();
        for (List<Station> stations : survey.stretches(slice, simple)) {
            stretches.add(new Stretch(slice, stations, simple));
        }
    }

    /** The special points by ascending value, each once. */
    List<SpecialPoint> points() {
        List<SpecialPoint> all = new ArrayList<>();
        stretches.forEach(stretch -> all.addAll(stretch.points()));
        all.sort(Comparator.comparingDouble(SpecialPoint::value));
        List<SpecialPoint> distinct = new ArrayList<>();
        for (SpecialPoint point : all) {
            if (distinct.stream().noneMatch(known -> isSame(known, point)) && !isBetterTold(point, all)) {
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

    private boolean isSame(SpecialPoint a, SpecialPoint b) {
        return a.kind() == b.kind() && a.note().equals(b.note()) && coincide(a, b);
    }

    private boolean coincide(SpecialPoint a, SpecialPoint b) {
        if (Math.abs(a.value() - b.value()) > 1e-8 * family.weight(a.value())
                || Math.abs(a.frequency() - b.frequency()) > 1e-5 * a.frequency()) {
            return false;
        }
        double scale = a.state().stream()
                .filter(Double::isFinite)
                .mapToDouble(Math::abs)
                .sum();
        for (int i = 0; i < Math.min(a.state().size(), b.state().size()); i++) {
            double value = a.state().get(i);
            if (Math.abs(value - b.state().get(i)) > 1e-4 * Math.abs(value) + 1e-10 * scale) {
                return false;
            }
        }
        return true;
    }
}
