package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import episweep.input.design.GridAxis;
import episweep.numerics.continuation.CurvePoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Turns a traced branch, whose points crowd where the test functions need them, into vertices that make a smooth curve. */
final class BranchDrawing {
    /** The most that a segment spans of the parameter's range, or of a compartment's largest value. */
    private static final double SEGMENT = 0.01;

    /** A compartment that stays below this share of the population is too small to see. */
    private static final double INVISIBLE = 1e-7;

    /** At a special point, a root below this share of the largest is the one that crosses zero. */
    private static final double CROSSING = 1e-6;

    private static final int MOST_HALVINGS = 10;

    private final GridLine line;
    private final IntervalBranches interval;
    private final TracedBranch traced;
    private final double[] extents;
    private final List<CurvePoint> special = new ArrayList<>();
    private final List<CurvePoint> points = new ArrayList<>();

    BranchDrawing(GridLine line, IntervalBranches interval, TracedBranch traced) {
        this.line = line;
        this.interval = interval;
        this.traced = traced;
        extents = new double[line.family.size];
        for (CurvePoint point : traced.points) {
            Arrays.setAll(extents, i -> Math.max(extents[i], Math.abs(point.coordinate(i))));
        }
        double floor = INVISIBLE * Arrays.stream(extents).sum() + Double.MIN_NORMAL;
        Arrays.setAll(extents, i -> extents[i] + floor);
        traced.marks.stream()
                .filter(mark -> mark.kind() != BifurcationKind.UNRESOLVED)
                .forEach(mark -> special.add(mark.point()));
        Stream.concat(traced.thresholds.stream(), traced.origin.stream())
                .forEach(threshold -> special.add(threshold.point()));
    }

    Branch branch() {
        traced.origin.ifPresent(threshold -> points.add(threshold.point()));
        for (int k = 0; k < traced.points.size(); k++) {
            CurvePoint point = traced.points.get(k);
            if (k > 0) {
                fill(traced.points.get(k - 1), point, 0);
            }
            // A branch that starts at an end of the range may lie wholly outside it.
            if (point.parameter() >= line.family.axis.lowest() && point.parameter() <= line.family.axis.highest()) {
                add(point);
            }
        }
        return new Branch(
                traced.curve instanceof DiseaseFreeCurve,
                points.stream().map(this::vertex).toList());
    }

    private void fill(CurvePoint a, CurvePoint b, int depth) {
        CurvePoint middle = span(a, b) > SEGMENT && depth < MOST_HALVINGS ? traced.curve.between(a, b, 0.5) : null;
        if (middle != null) {
            fill(a, middle, depth + 1);
            add(middle);
            fill(middle, b, depth + 1);
        }
    }

    private void add(CurvePoint point) {
        if (points.isEmpty() || !Arrays.equals(points.get(points.size() - 1).position(), point.position())) {
            points.add(point);
        }
    }

    private double span(CurvePoint a, CurvePoint b) {
        GridAxis axis = line.family.axis;
        double span = Math.abs(
                axis.isLog()
                        ? StrictMath.log(b.parameter() / a.parameter()) / StrictMath.log(axis.highest() / axis.lowest())
                        : (b.parameter() - a.parameter()) / line.family.range());
        for (int i = 0; i < extents.length; i++) {
            span = Math.max(span, Math.abs(b.coordinate(i) - a.coordinate(i)) / extents[i]);
        }
        return span;
    }

    private Branch.Vertex vertex(CurvePoint point) {
        double r0 = line.r0(point.parameter());
        Stability stability;
        double growth;
        if (traced.curve instanceof DiseaseFreeCurve) {
            Equilibrium equilibrium =
                    line.analysis(point.parameter()).diseaseFree().orElseThrow();
            stability = equilibrium.stability();
            growth = equilibrium.growth();
        } else {
            ModelAtPoint model = line.model;
            Spectrum.Root root = line.spectrum.leading(
                    point.position(),
                    model.parameters,
                    model.evaluateJacobian(point.position()),
                    model.structure.live,
                    model.totals.size());
            stability = root.stability();
            growth = root.growth();
        }
        double largest = RelativeRoot.at(point)
                .mapToDouble(root -> Math.abs(root.growth()) + root.frequency())
                .max()
                .orElse(0);
        boolean isSpecial = special.stream().anyMatch(known -> Arrays.equals(known.position(), point.position()));
        if (isSpecial && (stability == Stability.STABLE || growth <= CROSSING * largest)) {
            stability = Stability.MARGINAL;
        }
        return new Branch.Vertex(point.parameter(), r0, stability, growth, interval.state(traced, point));
    }
}
