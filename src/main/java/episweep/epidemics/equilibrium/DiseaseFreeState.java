package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.regime.PointAnalyzer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The disease-free half of an {@link PointAnalyzer}, with its workings open to view. One thread uses it. */
public final class DiseaseFreeState {
    private final ModelAtPoint point;
    private final DiseaseFreeSolver settling;
    private final NextGeneration generations;

    public DiseaseFreeState(CompiledEpidemic dynamics) {
        point = new ModelAtPoint(dynamics);
        settling = new DiseaseFreeSolver(point);
        generations = new NextGeneration(point);
    }

    /** Moves to a point, which the other methods then describe, and gives its R0 or NaN. */
    public double reproductionNumber(double[] parameters, double[] initial) {
        if (!point.moveTo(parameters, initial) || !point.structure.importing.isEmpty()) {
            return Double.NaN;
        }
        if (point.dynamics.diseaseFree.size() > 0) {
            return generations.at(0, point.dynamics.diseaseFree.evaluate(0, initial, parameters));
        }
        double[] state = settling.start();
        return settling.settle(state) ? generations.at(0, state) : Double.NaN;
    }

    /** Where the uninfected of this state come to rest, if they do. */
    public Optional<double[]> restFrom(double[] state) {
        double[] calm = point.withoutInfected(state);
        return settling.settle(calm) ? Optional.of(calm) : Optional.empty();
    }

    /** Whether the equilibria are those of the shares of a population that grows or shrinks. */
    public boolean isInShares() {
        return point.isInShares();
    }

    /** The compartments that do more than accumulate. */
    public List<Integer> live() {
        return list(point.structure.live);
    }

    /** The totals that the live compartments conserve, with or without infection. */
    public List<ConservedTotal> liveTotals() {
        return point.totals;
    }

    /** The uninfected that come to rest. The others keep their starting value. */
    public List<Integer> settling() {
        return list(point.structure.settling);
    }

    /** The infected that lead to new infections. */
    public List<Integer> spreading() {
        return list(point.structure.spreading);
    }

    /** The compartments that count towards the stability of the disease-free equilibrium. */
    public List<Integer> judged() {
        return IntStream.concat(IntStream.of(point.structure.spreading), IntStream.of(point.structure.bystanders))
                .sorted()
                .boxed()
                .toList();
    }

    /** The totals that the settling conserve while nobody is infected. */
    public List<ConservedTotal> totals() {
        return point.diseaseFreeTotals;
    }

    /** Those totals, and the stages of fixed length that nobody dies in: each gives the judged a root at 0. */
    public List<ConservedTotal> neutral() {
        Stream<ConservedTotal> stages = point.totals.stream()
                .filter(total -> total.isDelayed()
                        && point.epidemic.infected.get(total.keeper)
                        && Arrays.binarySearch(point.structure.bystanders, total.keeper) >= 0);
        return Stream.concat(totals().stream(), stages).toList();
    }

    /** The compartments that an infected one's members come from, and are returned to. */
    public List<Integer> homes(int infected) {
        return list(point.epidemic.homes[infected]);
    }

    /** The live compartments, in groups between which nobody moves. */
    public List<List<Integer>> populations() {
        return point.structure.populations.groups.stream()
                .map(BitSet::stream)
                .map(members -> members.boxed().toList())
                .toList();
    }

    private static List<Integer> list(int[] indices) {
        return IntStream.of(indices).boxed().toList();
    }
}
