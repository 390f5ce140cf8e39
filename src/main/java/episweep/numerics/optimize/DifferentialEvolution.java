package episweep.numerics.optimize;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A short run of differential evolution, in the form rand/1/bin (Storn and Price, 1997). A generation is one block. */
final class DifferentialEvolution {
    private static final int POPULATION = 24;
    private static final int GENERATIONS = 25;
    private static final double CROSSOVER = 0.9;

    /** A difference is scaled by a random factor from this to 1. */
    private static final double LEAST_FACTOR = 0.4;

    private DifferentialEvolution() {}

    /** The best point of the last generation, in the coordinates of the box. */
    static double[] best(Objective objective, SearchBox box, Random random) {
        List<double[]> members = new ArrayList<>(
                Stream.generate(() -> box.draw(random)).limit(POPULATION).toList());
        double[] values = objective.values(box.values(members));
        for (int generation = 0; generation < GENERATIONS; generation++) {
            List<double[]> children = members.stream()
                    .map(parent -> child(parent, members, box, random))
                    .toList();
            double[] tried = objective.values(box.values(children));
            for (int k = 0; k < POPULATION; k++) {
                if (tried[k] <= values[k]) {
                    values[k] = tried[k];
                    members.set(k, children.get(k));
                }
            }
        }
        return members.get(IntStream.range(0, POPULATION)
                .reduce((a, b) -> values[b] < values[a] ? b : a)
                .orElseThrow());
    }

    private static double[] child(double[] parent, List<double[]> members, SearchBox box, Random random) {
        double[] base = members.get(random.nextInt(POPULATION));
        double[] from = members.get(random.nextInt(POPULATION));
        double[] to = members.get(random.nextInt(POPULATION));
        double factor = LEAST_FACTOR + (1 - LEAST_FACTOR) * random.nextDouble();
        int surelyCrossed = random.nextInt(parent.length);
        double[] child = parent.clone();
        for (int j = 0; j < child.length; j++) {
            if (j == surelyCrossed || random.nextDouble() < CROSSOVER) {
                double mutant = base[j] + factor * (to[j] - from[j]);
                double inside = Math.max(box.low(j), Math.min(box.high(j), mutant));
                // Halfway to the bound, so that the population does not pile up on it.
                child[j] = inside == mutant ? mutant : (parent[j] + inside) / 2;
            }
        }
        return child;
    }
}
