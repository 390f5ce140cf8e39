package episweep.numerics.optimize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Seeks the lowest minimum in a box by descents from many independent starts, each the best of its own handful of random
 * points. It goes on in rounds for as long as the starts disagree. For one thread.
 */
public final class GlobalSearch {
    /** Two descents whose values differ by less than this have found the same minimum, or an equally good one. */
    public static final double AGREEMENT = 0.01;

    private static final int STARTS_IN_ROUND = 12;
    private static final int MOST_ROUNDS = 12;
    private static final int CANDIDATES_FOR_EACH_AXIS = 4;

    /** The search ends once this share of its starts agree on the best minimum, for the landscape is then simple. */
    private static final double CLEAR_MAJORITY = 0.6;

    /** Otherwise it ends after so many rounds without a better minimum, if so many starts agree on it. */
    private static final int ROUNDS_WITHOUT_GAIN = 4;

    private static final int ENOUGH_AGREEING = 3;

    /** From the second round on, some starts are bred by {@link DifferentialEvolution}, which steps over ripples. */
    private static final int BRED_STARTS = 2;

    private final Objective objective;
    private final SearchBox box;
    private final Random random;
    private final List<Minimum> minima = new ArrayList<>();
    private int starts;

    /** Searches at once. The guesses, in the coordinates of the box, are tried beside the random starts. */
    public GlobalSearch(Objective objective, SearchBox box, List<double[]> guesses, long seed) {
        this.objective = objective;
        this.box = box;
        random = new Random(seed);
        double best = Double.POSITIVE_INFINITY;
        int lastGain = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            descend(round == 0 ? guesses : bredStarts());
            if (minima.isEmpty()) {
                continue;
            }
            lastGain = minima.get(0).value() < best - AGREEMENT ? round : lastGain;
            best = minima.get(0).value();
            int agreeing = agreeing(best);
            if (agreeing >= CLEAR_MAJORITY * starts
                    || (agreeing >= ENOUGH_AGREEING && round >= lastGain + ROUNDS_WITHOUT_GAIN)) {
                break;
            }
        }
    }

    /** Where each start led, the lowest first. It is empty if the objective had no value at any point that was tried. */
    public List<Minimum> minima() {
        return List.copyOf(minima);
    }

    public int starts() {
        return starts;
    }

    /** How many starts came as low as this value. */
    public int agreeing(double value) {
        return (int) minima.stream()
                .filter(minimum -> minimum.value() < value + AGREEMENT)
                .count();
    }

    private void descend(List<double[]> chosen) {
        int each = CANDIDATES_FOR_EACH_AXIS * box.size();
        List<double[]> candidates = Stream.generate(() -> box.draw(random))
                .limit((long) each * (STARTS_IN_ROUND - chosen.size()))
                .toList();
        double[] values = objective.values(box.values(candidates));
        List<double[]> points = new ArrayList<>(chosen);
        for (int first = 0; first < values.length; first += each) {
            points.add(candidates.get(IntStream.range(first, first + each)
                    .reduce((a, b) -> values[b] < values[a] ? b : a)
                    .orElseThrow()));
        }
        starts += points.size();
        new GaussNewton(objective, box)
                .minimize(points, GaussNewton.NONE, GaussNewton.COARSE).stream()
                        .filter(Minimum::exists)
                        .forEach(minima::add);
        minima.sort(Comparator.comparingDouble(Minimum::value));
    }

    private List<double[]> bredStarts() {
        return Stream.generate(() -> DifferentialEvolution.best(objective, box, random))
                .limit(BRED_STARTS)
                .toList();
    }
}
