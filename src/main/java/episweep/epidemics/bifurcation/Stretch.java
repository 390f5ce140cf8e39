package episweep.epidemics.bifurcation;

import episweep.epidemics.bifurcation.Track.Crossing;
import episweep.epidemics.bifurcation.Track.Mark;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.equilibrium.EquilibriumEquations.Anatomy;
import episweep.input.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All the branches over a part of the range in which the model keeps its anatomy: the disease-free one, those that
 * start wherever a strain begins to invade another branch, and those through any other equilibrium at a station.
 */
final class Stretch {
    private static final int MOST_BRANCHES = 200;

    /** Two points this close, relative to the parameter, are one. */
    private static final double SAME = 1e-6;

    final List<Track> tracks = new ArrayList<>();
    final Anatomy anatomy;

    private final Slice slice;
    private final List<Station> stations;
    private final boolean simple;
    private final double low;
    private final double high;
    private final List<SpecialPoint> gaps = new ArrayList<>();
    private int branched;

    Stretch(Slice slice, List<Station> stations, boolean simple) {
        this.slice = slice;
        this.stations = stations;
        this.simple = simple;
        Station first = stations.get(0);
        anatomy = first.anatomy();
        low = first.value();
        high = stations.get(stations.size() - 1).value();
        noteDoubts(Station::doubt);
        if (!first.isBarren()) {
            if (first.portrait().diseaseFree().isPresent()) {
                sampleDiseaseFree();
            }
            if (isCounted()) {
                stations.forEach(this::seed);
                Isolas.seek(slice, stations, this::seed);
            }
        }
    }

    /** The special points, in no order. */
    List<SpecialPoint> points() {
        List<SpecialPoint> points = new ArrayList<>(gaps);
        for (Track track : tracks) {
            for (Mark mark : track.marks) {
                points.add(point(mark.kind(), track, mark.node(), mark.frequency(), mark.note()));
            }
            track.crossings.forEach(crossing -> points.add(classify(track, crossing)));
            for (BranchNode end : track.ends) {
                if (tracks.stream().noneMatch(other -> other.crossings.stream().anyMatch(c -> meets(track, end, c)))) {
                    points.add(point(
                            BifurcationKind.THRESHOLD, track, end, Double.NaN, "the branch ends where " + fate(end)));
                }
            }
        }
        return points;
    }

    private String fate(BranchNode end) {
        int[] live = Face.indices(anatomy.live());
        for (int i : live) {
            if (end.position[i] == 0 && end.tangent[i] < -1e-4 * end.weights[i]) {
                return slice.family.quoted(i) + " reaches 0";
            }
        }
        double growth = Arrays.stream(live).mapToDouble(i -> end.tangent[i]).sum() / Face.sum(end.position, live);
        if (Math.abs(growth) > 0.2 / Math.sqrt(live.length)) {
            return growth > 0 ? "the population grows without bound" : "the population dies out";
        }
        return "its infection vanishes or it is no longer isolated";
    }

    /** A node's compartments as the results give them. */
    List<Double> state(Track track, BranchNode node) {
        boolean endemic = track.curve instanceof Face;
        Double[] state = new Double[slice.family.size];
        for (int i = 0; i < state.length; i++) {
            double value = slice.family.isSigned(i) ? node.position[i] : Math.max(0, node.position[i]);
            state[i] = endemic && !anatomy.live().get(i) ? Double.NaN : value;
        }
        return List.of(state);
    }

    /** Follows the branches through those of a station's equilibria that are on none yet. */
    private void seed(Station station) {
        branchOff();
        if (slice.family.isAtCut(station.value(), low, high)) {
            return;
        }
        List<Equilibrium> endemic = station.portrait().endemic();
        // The fewer strains first, so that a branch finds the one that it ends on.
        for (Equilibrium equilibrium : endemic.size() < 2 ? endemic : fewestFirst(endemic)) {
            BitSet present = present(equilibrium);
            double[] position = Arrays.copyOf(equilibrium.state(), slice.family.size + 1);
            Arrays.setAll(position, i -> Double.isNaN(position[i]) ? 0 : position[i]);
            position[slice.family.size] = station.value();
            if (isKnown(position, present, endemic.size() == 1)) {
                continue;
            }
            Face face = new Face(slice, anatomy, present);
            BranchNode seed = face.correct(position, face.parameter, 1);
            if (seed == null) {
                if (!isAtSpecialPoint(station.value())) {
                    addGap(station.value(), "a branch could not be started from an equilibrium here");
                }
            } else if (Math.abs(seed.heading()) > 100 * Continuation.STALLED && hasRoom(seed)) {
                tracks.add(new Continuation(slice.family, face, low, high, simple).through(seed));
                branchOff();
            }
        }
    }

    /** Where the analysis never knows all the equilibria, the equations at rest may not be the whole story. */
    private boolean isCounted() {
        return stations.stream().anyMatch(station -> station.portrait().complete());
    }

    private List<Equilibrium> fewestFirst(List<Equilibrium> endemic) {
        List<Equilibrium> sorted = new ArrayList<>(endemic);
        sorted.sort((a, b) -> present(a).cardinality() - present(b).cardinality());
        return sorted;
    }

    private BitSet present(Equilibrium equilibrium) {
        BitSet present = new BitSet();
        BitSet infected = slice.family.infected;
        for (int i = infected.nextSetBit(0); i >= 0; i = infected.nextSetBit(i + 1)) {
            present.set(i, equilibrium.value(i) > 0);
        }
        return present;
    }

    /** Adds one gap for each run of stations at which something is in doubt. */
    private void noteDoubts(Function<Station, String> doubt) {
        for (int k = 0; k < stations.size(); k++) {
            Station first = stations.get(k);
            if (doubt.apply(first).isEmpty()) {
                continue;
            }
            while (k + 1 < stations.size() && !doubt.apply(stations.get(k + 1)).isEmpty()) {
                k++;
            }
            double last = stations.get(k).value();
            if (!slice.family.isAtCut(first.value(), low, high)
                    || last - first.value() > 1e-6 * slice.family.span(last)) {
                String extent = last > first.value() ? "from here to " + Numbers.brief(last) + ", " : "";
                addGap(first.value(), extent + doubt.apply(first));
            }
        }
    }

    private void addGap(double value, String note) {
        gaps.add(new SpecialPoint(BifurcationKind.UNRESOLVED, value, Double.NaN, Double.NaN, List.of(), note));
    }

    private void sampleDiseaseFree() {
        DiseaseFree curve = new DiseaseFree(slice, stations.get(0));
        List<BranchNode> nodes = new ArrayList<>();
        List<Double> unread = new ArrayList<>();
        for (Station station : stations) {
            BranchNode node = curve.at(station);
            if (node == null) {
                unread.add(station.value());
            } else {
                nodes.add(node);
            }
        }
        noteDoubts(
                station -> unread.contains(station.value()) && station.doubt().isEmpty()
                        ? "the roots at the disease-free equilibrium were not found"
                        : "");
        if (nodes.size() < 2) {
            return;
        }
        Track track = new Track(curve, nodes.get(0));
        tracks.add(track);
        for (int k = 1; k < nodes.size(); k++) {
            double from = track.last().value();
            double share = k + 1 < nodes.size()
                    ? (nodes.get(k).value() - from) / (nodes.get(k + 1).value() - from)
                    : 0;
            Scan scan = new Scan(track);
            boolean central = share > 0.2 && share < 0.8;
            if (!(central ? scan.reach(nodes.get(k), nodes.get(++k), share) : scan.reach(nodes.get(k)))) {
                addGap(track.last().value(), "the disease-free equilibrium could not be followed beyond this point");
                track.nodes.add(nodes.get(k));
            }
        }
        if (low == slice.family.line.lowest()) {
            new Scan(track).checkEnd(nodes.get(0), nodes.get(1));
        }
        if (high == slice.family.line.highest()) {
            new Scan(track).checkEnd(nodes.get(nodes.size() - 1), nodes.get(nodes.size() - 2));
        }
    }

    /** Follows the branch that starts at each crossing not yet looked at, unless a known one ends there. */
    private void branchOff() {
        for (; branched < tracks.size(); branched++) {
            Track resident = tracks.get(branched);
            resident.forks.forEach(fork -> leave(resident, fork));
            for (Crossing crossing : resident.crossings) {
                if (!crossing.strain().intersects(slice.family.infected)
                        || endAt(crossing).isPresent()
                        || !hasRoom(crossing.node())) {
                    continue;
                }
                BitSet present = (BitSet) resident.curve.present().clone();
                present.or(crossing.strain());
                slice.moveTo(crossing.node().value());
                present = slice.equations.filledBy(present);
                BitSet newcomers = (BitSet) present.clone();
                newcomers.andNot(resident.curve.present());
                Face face = new Face(slice, anatomy, present);
                BranchNode first = Onset.of(slice, face, crossing, newcomers);
                if (first != null) {
                    Track track = new Continuation(slice.family, face, low, high, simple).from(first);
                    track.ends.add(first.reversed());
                    track.origin = Optional.of(crossing);
                    tracks.add(track);
                }
            }
        }
    }

    /** Follows the branch that crosses another within its face, as at a pitchfork. */
    private void leave(Track track, BranchNode fork) {
        Face face = (Face) track.curve;
        for (double side : new double[] {1e-2, -1e-2}) {
            BranchNode seed = Onset.aside(face, fork, side);
            if (seed == null) {
                addGap(fork.value(), "the branch that crosses here could not be followed");
            } else if (seed.value() > low
                    && seed.value() < high
                    && isAllowed(seed)
                    && !isKnown(seed.position, face.present(), false)
                    && hasRoom(seed)) {
                tracks.add(new Continuation(slice.family, face, low, high, simple).through(seed));
            }
        }
    }

    private boolean isAllowed(BranchNode node) {
        return anatomy.live().stream()
                .allMatch(i -> slice.family.isSigned(i) || node.position[i] >= -1e-10 * node.weights[i]);
    }

    private boolean hasRoom(BranchNode node) {
        if (tracks.size() >= MOST_BRANCHES) {
            addGap(node.value(), "there are more than " + MOST_BRANCHES + " branches");
        }
        return tracks.size() < MOST_BRANCHES;
    }

    /** The end of the branch that meets another at a crossing. */
    private Optional<BranchNode> endAt(Crossing crossing) {
        for (Track track : tracks) {
            if (track.origin.isPresent() && isSame(track.origin.get(), crossing)) {
                return Optional.of(track.nodes.get(0).reversed());
            }
            for (BranchNode end : track.ends) {
                if (meets(track, end, crossing)) {
                    return Optional.of(end);
                }
            }
        }
        return Optional.empty();
    }

    private static boolean isSame(Crossing a, Crossing b) {
        return a.strain().equals(b.strain()) && Arrays.equals(a.node().position, b.node().position);
    }

    private boolean meets(Track track, BranchNode end, Crossing crossing) {
        if (track.origin.isPresent()
                && isSame(track.origin.get(), crossing)
                && Arrays.equals(end.position, track.nodes.get(0).position)) {
            return true;
        }
        double[] there = crossing.node().position;
        int[] live = Face.indices(anatomy.live());
        double apart = 0;
        for (int i : live) {
            apart += Math.abs(end.position[i] - there[i]);
        }
        int member = crossing.strain().nextSetBit(0);
        return end.tangent[member] < -1e-3 * end.weights[member]
                && Math.abs(end.value() - crossing.node().value()) <= SAME * slice.family.weight(end.value())
                && apart <= 0.01 * Face.sum(there, live);
    }

    private SpecialPoint classify(Track track, Crossing crossing) {
        Optional<BranchNode> end = endAt(crossing);
        String strain = slice.family.quoted(crossing.strain().nextSetBit(0));
        String which = !List.of(crossing.strain()).equals(anatomy.strains()) ? "the threshold of " + strain : "";
        if (end.isEmpty()) {
            String note = "the growth of " + strain + " changes sign"
                    + (isCounted() ? ", but no single branch of equilibria starts here" : "");
            return point(BifurcationKind.THRESHOLD, track, crossing.node(), Double.NaN, note);
        }
        boolean liesAbove = end.get().heading() < 0;
        BifurcationKind kind = liesAbove == crossing.rising()
                ? BifurcationKind.TRANSCRITICAL_FORWARD
                : BifurcationKind.TRANSCRITICAL_BACKWARD;
        return point(kind, track, crossing.node(), Double.NaN, which);
    }

    private SpecialPoint point(BifurcationKind kind, Track track, BranchNode node, double frequency, String note) {
        return new SpecialPoint(
                kind, node.value(), slice.portrait(node.value()).r0(), frequency, state(track, node), note);
    }

    /** Exactly at a fold or a threshold Newton's method is singular, and the branch is known from either side. */
    private boolean isAtSpecialPoint(double value) {
        double width = SAME * slice.family.weight(value);
        return tracks.stream()
                .flatMap(track -> Stream.concat(
                        track.marks.stream().map(Mark::node),
                        track.crossings.stream().map(Crossing::node)))
                .anyMatch(node -> Math.abs(node.value() - value) <= width);
    }

    /** Whether an equilibrium lies on a known branch. The only one at its value must, if any branch passes there. */
    private boolean isKnown(double[] position, BitSet present, boolean alone) {
        double value = position[position.length - 1];
        for (Track track : tracks) {
            for (int k = 0; k < track.nodes.size() && track.curve.present().equals(present); k++) {
                BranchNode a = track.nodes.get(Math.max(0, k - 1));
                BranchNode b = track.nodes.get(k);
                if (b.distance(position) < 1e-5) {
                    return true;
                } else if (a.value() > value != b.value() > value
                        && (alone
                                || track.curve
                                                .zero(a, b, node -> node.value() - value)
                                                .node()
                                                .distance(position)
                                        < 1e-5)) {
                    return true;
                }
            }
        }
        return false;
    }
}
