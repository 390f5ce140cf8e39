package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import episweep.epidemics.dynamics.VectorField;
import episweep.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Newton's method from many states, on each face of the non-negative states. It needs nothing from the form of the
 * model. The starts come from a fixed seed, so the result depends on the point alone.
 */
final class MultiStart {
    /** With more strains than this, not every combination of them is tried. */
    private static final int MOST_COMBINED = 5;

    /** How many more fruitless starts each equilibrium found earns, since models with several often have many. */
    private static final int STARTS_PER_FIND = 8;

    /** Over how many powers of ten a start's compartments are spread, in turn. */
    private static final int[] DECADES = {1, 3, 2, 6, 1, 4};

    /** Where a twin of an equilibrium is sought, as shares of the way from it to no infection. */
    private static final double[] BESIDE = {-0.1, -1e-3, 1e-3, 0.1, 0.9, 0.999};

    private final EquilibriumSet found;
    private final ModelAtPoint point;
    private final double[] typical;
    private final SplittableRandom random = new SplittableRandom(1);

    /**
     * One face of the non-negative states.
     *
     * @param present the infected that may be present
     * @param absent the host species, predators, immune cells and the like that are not
     * @param groups the strains and those others that must be present
     */
    private record Face(BitSet present, BitSet absent, List<BitSet> groups) {
        /** The same with some host species absent. */
        Face without(BitSet gone) {
            BitSet none = (BitSet) absent.clone();
            none.or(gone);
            return new Face(
                    minus(present, gone),
                    none,
                    groups.stream()
                            .map(group -> minus(group, gone))
                            .filter(group -> !group.isEmpty())
                            .toList());
        }

        private static BitSet minus(BitSet set, BitSet gone) {
            BitSet rest = (BitSet) set.clone();
            rest.andNot(gone);
            return rest;
        }
    }

    /** {@code typical} gives the size of each compartment's population. */
    MultiStart(EquilibriumSet found, double[] typical) {
        this.found = found;
        this.typical = typical;
        point = found.point;
    }

    /** Searches each face until this many starts in a row have found nothing new. */
    void search(int patience) {
        for (Face face : faces()) {
            EquilibriumSystem system = found.system(face.present)
                    .perCapita(face.groups.stream().map(Vectors::indices).toList());
            repeat(patience, attempt -> found.solveFrom(system, start(face, system, attempt)));
            for (BitSet surfaces : point.dynamics.delayedFlows.isEmpty()
                    ? point.dynamics.switches.combinations()
                    : List.<BitSet>of()) {
                VectorField sliding = point.dynamics.switches.sliding(surfaces, point.parameters);
                EquilibriumSystem onSurface = system.on(sliding);
                repeat(patience, attempt -> {
                    double[] position = start(face, onSurface, attempt);
                    if (point.newton.solve(onSurface, position, EquilibriumSystem.SEARCH)
                            && EquilibriumSet.isBalanced(sliding, onSurface, position)) {
                        found.addSliding(sliding, position);
                    }
                });
            }
        }
    }

    /** Starts between each two known equilibria, where a saddle parts two stable ones, and beside each, for a close twin. */
    void searchBetween() {
        for (int a = 0; a < found.size() && found.size() <= EndemicSearch.MOST_EQUILIBRIA; a++) {
            for (int b = 0; b <= a; b++) {
                double[] one = found.get(a).state();
                double[] other =
                        a == b ? point.withoutInfected(one) : found.get(b).state();
                for (double share : a == b ? BESIDE : new double[] {0.5}) {
                    double[] guess = new double[point.size];
                    Arrays.setAll(guess, i -> one[i] + share * (other[i] - one[i]));
                    BitSet present = point.present(guess);
                    found.solveFrom(found.system(present).perCapita(List.of(Vectors.indices(present))), guess);
                }
            }
        }
    }

    private void repeat(int patience, IntConsumer attempt) {
        int before = found.size();
        int fruitless = 0;
        for (int k = 0;
                fruitless < patience + STARTS_PER_FIND * (found.size() - before)
                        && found.size() <= EndemicSearch.MOST_EQUILIBRIA;
                k++) {
            int known = found.size();
            attempt.accept(k);
            fruitless = found.size() > known ? 0 : fruitless + 1;
        }
    }

    private double[] start(Face face, EquilibriumSystem system, int attempt) {
        double[] position = new double[system.width()];
        int decades = DECADES[attempt % DECADES.length];
        // A population that the disease alone holds back may be of any size.
        double size = attempt % 5 == 4 ? StrictMath.pow(10, random.nextDouble(-2, 4)) : 1;
        for (int i : system.unknowns()) {
            double spread = attempt % 2 == 0 && !face.present.get(i) ? 1 : decades;
            position[i] = i < point.size
                    ? size * typical[i] * StrictMath.pow(10, -spread * random.nextDouble())
                    : random.nextDouble();
        }
        for (int i : point.structure.selfSustaining) {
            position[i] = point.epidemic.susceptibles.get(i) && random.nextInt(4) == 0 ? 0 : position[i];
        }
        face.absent.stream().forEach(i -> position[i] = 0);
        return position;
    }

    private Collection<Face> faces() {
        FlowStructure structure = point.structure;
        BitSet all = Vectors.setOf(structure.live);
        all.and(point.epidemic.infected);
        BitSet others = Vectors.setOf(structure.selfSustaining);
        others.andNot(point.epidemic.susceptibles);
        List<BitSet> strains = structure.strains.stream().map(Strain::members).toList();
        // A pathogen that grows in its reservoir can last there though it infects nobody.
        IntStream reservoirs = IntStream.of(structure.bystanders)
                .filter(i -> all.get(i) && structure.drives.get(i).get(i));
        List<BitSet> units = Stream.concat(
                        strains.stream(),
                        IntStream.concat(others.stream(), reservoirs).mapToObj(Vectors::setOf))
                .toList();
        Set<Face> faces = new LinkedHashSet<>();
        for (BitSet choice : subsets(units.size())) {
            BitSet chosen = (BitSet) structure.importing.clone();
            choice.stream().forEach(k -> chosen.or(units.get(k)));
            BitSet absent = (BitSet) others.clone();
            absent.andNot(chosen);
            List<BitSet> breeders =
                    others.stream().filter(chosen::get).mapToObj(Vectors::setOf).toList();
            chosen.and(all);
            BitSet present = structure.filledBy(chosen);
            List<BitSet> own = strains.stream().filter(present::intersects).toList();
            if (!present.isEmpty()) {
                faces.add(new Face(
                        present,
                        absent,
                        Stream.concat(own.isEmpty() ? Stream.of(present) : own.stream(), breeders.stream())
                                .toList()));
            }
            if (own.size() == strains.size() && !present.equals(all)) {
                // Infections that need each other, or that last without new cases, belong to no strain.
                faces.add(new Face(
                        all,
                        absent,
                        Stream.concat(Stream.of(all), breeders.stream()).toList()));
            }
        }
        List<Face> withEveryHost = List.copyOf(faces);
        List<BitSet> mortal = structure.populations.hosts.size() > 1 ? point.hostsThatMayDieOut() : List.of();
        for (BitSet choice :
                mortal.isEmpty() || mortal.size() > MOST_COMBINED ? List.<BitSet>of() : subsets(mortal.size())) {
            BitSet gone = new BitSet();
            choice.stream().forEach(k -> gone.or(mortal.get(k)));
            withEveryHost.stream()
                    .map(face -> face.without(gone))
                    .filter(face -> !face.present.isEmpty())
                    .forEach(faces::add);
        }
        return faces;
    }

    /** All subsets of so many things; of too many, each alone, all together and some at random. */
    private List<BitSet> subsets(int count) {
        if (count <= MOST_COMBINED) {
            return LongStream.range(0, 1L << count)
                    .mapToObj(bits -> BitSet.valueOf(new long[] {bits}))
                    .toList();
        }
        Stream<IntStream> alone = IntStream.range(0, count).mapToObj(IntStream::of);
        Stream<IntStream> some = IntStream.range(0, 1 << MOST_COMBINED)
                .mapToObj(k -> IntStream.range(0, count).filter(unused -> k == 0 || random.nextBoolean()));
        return Stream.concat(alone, some)
                .map(chosen -> Vectors.setOf(chosen.toArray()))
                .toList();
    }
}
