package episweep.epidemics.bifurcation;

import episweep.epidemics.bifurcation.Branch.Vertex;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns a track, whose nodes crowd where the test functions need them, into vertices that make a smooth curve. */
final class Drawing {
    /** The most that a segment spans of the parameter's range, or of a compartment's largest value. */
    private static final double SEGMENT = 0.01;

    private final Slice slice;
    private final Stretch stretch;
    private final Track track;
    private final double[] extents;
    private final List<BranchNode> special = new ArrayList<>();
    private final List<BranchNode> nodes = new ArrayList<>();

    Drawing(Slice slice, Stretch stretch, Track track) {
        this.slice = slice;
        this.stretch = stretch;
        this.track = track;
        extents = new double[slice.family.size];
        for (BranchNode node : track.nodes) {
            Arrays.setAll(extents, i -> Math.max(extents[i], Math.abs(node.position[i])));
        }
        double floor = 1e-7 * Arrays.stream(extents).sum() + Double.MIN_NORMAL;
        Arrays.setAll(extents, i -> extents[i] + floor);
        track.marks.stream()
                .filter(mark -> mark.kind() != BifurcationKind.UNRESOLVED)
                .forEach(mark -> special.add(mark.node()));
        track.crossings.forEach(crossing -> special.add(crossing.node()));
    }

    Branch branch() {
        track.origin.ifPresent(crossing -> {
            special.add(crossing.node());
            nodes.add(crossing.node());
        });
        for (int k = 0; k < track.nodes.size(); k++) {
            BranchNode node = track.nodes.get(k);
            if (k > 0) {
                fill(track.nodes.get(k - 1), node, 0);
            }
            // A branch that starts at an end of the range may lie wholly outside it.
            if (node.value() >= slice.family.line.lowest() && node.value() <= slice.family.line.highest()) {
                add(node);
            }
        }
        return new Branch(
                track.curve instanceof DiseaseFree,
                nodes.stream().map(this::vertex).toList());
    }

    private void fill(BranchNode a, BranchNode b, int depth) {
        BranchNode middle = span(a, b) > SEGMENT && depth < 10 ? track.curve.between(a, b, 0.5) : null;
        if (middle != null) {
            fill(a, middle, depth + 1);
            add(middle);
            fill(middle, b, depth + 1);
        }
    }

    private void add(BranchNode node) {
        if (nodes.isEmpty() || !Arrays.equals(nodes.get(nodes.size() - 1).position, node.position)) {
            nodes.add(node);
        }
    }

    private double span(BranchNode a, BranchNode b) {
        ModelFamily family = slice.family;
        double span = family.line.isLog()
                ? StrictMath.log(b.value() / a.value()) / StrictMath.log(family.line.highest() / family.line.lowest())
                : (b.value() - a.value()) / family.range();
        span = Math.abs(span);
        for (int i = 0; i < extents.length; i++) {
            span = Math.max(span, Math.abs(b.position[i] - a.position[i]) / extents[i]);
        }
        return span;
    }

    private Vertex vertex(BranchNode node) {
        PointAnalysis portrait = slice.portrait(node.value());
        Stability stability;
        double growth;
        if (track.curve instanceof DiseaseFree) {
            Equilibrium equilibrium = portrait.diseaseFree().orElseThrow();
            stability = equilibrium.stability();
            growth = equilibrium.growth();
        } else {
            Spectrum.Root root = slice.spectrum.leading(
                    node.position,
                    slice.start().parameters(),
                    slice.equations.jacobian(node.position),
                    Face.indices(stretch.anatomy.live()),
                    slice.equations.totals().size());
            stability = root.stability();
            growth = root.growth();
        }
        if (isSpecial(node) && (stability == Stability.STABLE || growth <= 1e-6 * pace(node))) {
            stability = Stability.MARGINAL;
        }
        return new Vertex(node.value(), portrait.r0(), stability, growth, stretch.state(track, node));
    }

    private boolean isSpecial(BranchNode node) {
        return special.stream().anyMatch(known -> Arrays.equals(known.position, node.position));
    }

    /** The size of the largest root, beside which the root that crosses at a special point is zero. */
    private static double pace(BranchNode node) {
        return node.modes.stream()
                .mapToDouble(mode -> Math.abs(mode.growth()) + mode.frequency())
                .max()
                .orElse(0);
    }
}
