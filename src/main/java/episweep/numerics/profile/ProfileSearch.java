package episweep.numerics.profile;

import episweep.numerics.optimize.GaussNewton;
import episweep.numerics.optimize.Minimum;
import episweep.numerics.optimize.Objective;
import episweep.numerics.optimize.SearchBox;
import episweep.numerics.profile.Profile.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The profiles of several quantities around one optimum (Venzon and Moolgavkar, 1988; Raue and others, 2009). A profile
 * that stays in a side valley gives too narrow an interval, so each is held against all that the others found. One that
 * finds a better optimum starts them all again.
 */
public final class ProfileSearch {
    /** A point that is lower than the optimum by this much replaces it. */
    private static final double BETTER = 0.002;

    private static final int MOST_RESTARTS = 6;
    private static final int MOST_EXTENSIONS = 4;

    /** From how many other points an end is solved for again, where the profiles are not all closed. */
    private static final int SECOND_OPINIONS = 3;

    /** A profile that is this near its minimum is flat: the data hardly prefer one of its points to another. */
    private static final double FLAT = 0.25;

    /** A partner moves at least so many times the standard error that it would have if all else were known. */
    private static final double PARTNERS_MOVE = 4;

    /** A partner also moves at least this share as far as the one that moves most. */
    private static final double PARTNERS_SHARE = 0.15;

    private final Objective objective;
    private final SearchBox box;
    private final List<ProfiledQuantity> quantities;
    private final List<Minimum> rivals;

    /** The lower and then the upper side of each quantity. */
    private final List<ProfileSide> sides = new ArrayList<>();

    private Minimum optimum;

    /** Follows the profiles at once, from the local minima that a search found, the lowest first. */
    public ProfileSearch(Objective objective, SearchBox box, List<ProfiledQuantity> quantities, List<Minimum> minima) {
        this.objective = objective;
        this.box = box;
        this.quantities = quantities;
        rivals = new ArrayList<>(minima);
        optimum = polished(minima.get(0));
        for (int restarts = 0; !followAll(restarts < MOST_RESTARTS); restarts++) {
            rivals.add(optimum);
            optimum = polished(better().orElseThrow());
        }
    }

    public Minimum optimum() {
        return optimum;
    }

    /** Whether no point of any profile is better than the optimum. */
    public boolean isSettled() {
        return better().isEmpty();
    }

    /** The optimum, and all the points that were found below the threshold. */
    public List<Minimum> plausible() {
        return Stream.of(Stream.of(optimum), rivals.stream(), sides.stream().flatMap(side -> side.minima().stream()))
                .flatMap(some -> some)
                .filter(found -> found.value() < optimum.value() + Profile.THRESHOLD)
                .toList();
    }

    /** That of the quantity at this index. */
    public Profile profile(int index) {
        ProfileSide low = sides.get(2 * index);
        ProfileSide high = sides.get(2 * index + 1);
        double estimate = quantities.get(index).at(optimum.point());
        List<Point> points = Stream.of(
                        List.of(new Point(estimate, optimum.value(), optimum.point())), low.points(), high.points())
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(Point::position).thenComparingDouble(Point::value))
                .toList();
        List<Point> lowest = IntStream.range(0, points.size())
                .filter(k ->
                        k == 0 || points.get(k).position() > points.get(k - 1).position())
                .mapToObj(points::get)
                .toList();
        double width = high.end().position() - low.end().position();
        boolean closed = low.end(width).isClosed() && high.end(width).isClosed();
        return new Profile(estimate, low.end(width), high.end(width), lowest, closed ? List.of() : partners(index));
    }

    private Minimum polished(Minimum rough) {
        return new GaussNewton(objective, box).minimize(List.of(rough.point())).get(0);
    }

    /** False if it was left off because a better optimum turned up. */
    private boolean followAll(boolean mayRestart) {
        sides.clear();
        for (ProfiledQuantity quantity : quantities) {
            sides.add(new ProfileSide(objective, box, quantity, optimum, -1));
            sides.add(new ProfileSide(objective, box, quantity, optimum, 1));
            if (mayRestart && !isSettled()) {
                return false;
            }
        }
        if (sides.stream().anyMatch(side -> !side.end().isClosed())) {
            sides.forEach(side -> side.crossExamine(farFrom(side.outermost())));
        }
        for (int round = 0; round < MOST_EXTENSIONS; round++) {
            List<Minimum> witnesses = plausible();
            if (sides.stream().filter(side -> side.extendTo(witnesses)).toList().isEmpty()) {
                break;
            }
        }
        return !mayRestart || isSettled();
    }

    private Optional<Minimum> better() {
        return sides.stream()
                .flatMap(side -> side.minima().stream())
                .filter(found -> found.value() < optimum.value() - BETTER)
                .min(Comparator.comparingDouble(Minimum::value));
    }

    /** Some plausible points, each as far as can be from this one and from those chosen before it. */
    private List<double[]> farFrom(Minimum own) {
        List<double[]> chosen = new ArrayList<>(List.of(own.point()));
        List<double[]> candidates = plausible().stream().map(Minimum::point).toList();
        while (chosen.size() <= SECOND_OPINIONS) {
            chosen.add(candidates.stream()
                    .max(Comparator.comparingDouble(candidate -> chosen.stream()
                            .mapToDouble(other -> distance(candidate, other))
                            .min()
                            .orElseThrow()))
                    .orElseThrow());
        }
        return chosen.subList(1, chosen.size());
    }

    private static double distance(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(j -> Math.abs(a[j] - b[j]))
                .reduce(0, Double::sum);
    }

    /** The axes that move far along the open sides of a profile, and along the flat parts of a closed one. */
    private List<Integer> partners(int index) {
        double[] moves = new double[box.size()];
        for (ProfileSide side : sides.subList(2 * index, 2 * index + 2)) {
            double highest = optimum.value() + (side.end().isClosed() ? FLAT : Profile.THRESHOLD);
            for (Minimum found : side.minima()) {
                for (int j = 0; j < moves.length && found.value() < highest; j++) {
                    double move = Math.abs(found.point()[j] - optimum.point()[j]);
                    double curvature = Math.max(optimum.curvature()[j][j], found.curvature()[j][j]);
                    moves[j] = Math.max(moves[j], move * Math.sqrt(curvature) > PARTNERS_MOVE ? move : 0);
                }
            }
        }
        if (quantities.get(index) instanceof ProfiledQuantity.Coordinate own) {
            moves[own.axis()] = 0;
        }
        double most = IntStream.range(0, moves.length)
                .mapToDouble(j -> moves[j])
                .max()
                .orElse(0);
        return IntStream.range(0, moves.length)
                .filter(j -> moves[j] > PARTNERS_SHARE * most)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -moves[j]))
                .toList();
    }
}
