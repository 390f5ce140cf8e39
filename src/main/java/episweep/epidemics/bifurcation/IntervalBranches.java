package episweep.epidemics.bifurcation;

import episweep.epidemics.bifurcation.TracedBranch.InvasionThreshold;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.equilibrium.EquationForm;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.input.text.Numbers;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.CurveTrace;
import episweep.numerics.continuation.TestFunctionScan;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds all the branches over a part of the range in which the equations keep their form: the disease-free one, those
 * that start wherever a strain begins to invade another branch, and those through any other sampled equilibrium.
 */
final class IntervalBranches {
    private static final int MOST_BRANCHES = 200;

    /** Two values of the parameter this close, in weights, are one. */
    private static final double SAME_VALUE = 1e-6;

    /** An equilibrium this close to a branch, in weights, lies on it. */
    private static final double ON_BRANCH = 1e-5;

    /** A compartment that falls at least this fast at the end of a branch is leaving the non-negative states. */
    private static final double FALLING = 1e-4;

    /** A branch that ends within this share of the population from a threshold ends there. */
    private static final double MEETING = 0.01;

    final List<TracedBranch> branches = new ArrayList<>();
    final EquationForm form;

    private final GridLine line;
    private final List<EquilibriaAtValue> samples;
    private final boolean simple;
    private final double low;
    private final double high;
    private final List<SpecialPoint> gaps = new ArrayList<>();
    private int switchedFrom;

    /** {@code simple} says that the model is known to have one smooth endemic branch. */
    IntervalBranches(GridLine line, List<EquilibriaAtValue> samples, boolean simple) {
        this.line = line;
        this.samples = samples;
        this.simple = simple;
        EquilibriaAtValue first = samples.get(0);
        form = first.form();
        low = first.value();
        high = samples.get(samples.size() - 1).value();
        noteDoubts(EquilibriaAtValue::doubt);
        if (!first.isEmpty()) {
            if (first.analysis().diseaseFree().isPresent()) {
                sampleDiseaseFree();
            }
            if (isCounted()) {
                samples.forEach(this::followFrom);
                IsolaSearch.seek(line, samples, this::followFrom);
            }
        }
    }

    /** The special points, in no order. */
    List<SpecialPoint> points() {
        List<SpecialPoint> points = new ArrayList<>(gaps);
        for (TracedBranch branch : branches) {
            branch.marks.forEach(mark -> points.add(
                    mark.kind() == BifurcationKind.HOPF
                            ? hopf(branch, mark.point(), mark.frequency())
                            : special(mark.kind(), branch, mark.point(), mark.note())));
            branch.thresholds.forEach(threshold -> points.add(classify(branch, threshold)));
            for (CurvePoint end : branch.ends) {
                // A compartment that is empty where the range ends, as the vaccinated are at a rate of 0, changes
                // nothing.
                double margin = ON_BRANCH * line.family.weight(end.parameter());
                if (end.parameter() > low + margin
                        && end.parameter() < high - margin
                        && branches.stream()
                                .flatMap(other -> other.thresholds.stream())
                                .noneMatch(threshold -> meets(branch, end, threshold))) {
                    points.add(special(
                            BifurcationKind.THRESHOLD, branch, end, "the branch ends where " + causeOfEnd(end)));
                }
            }
        }
        points.addAll(RegimeChanges.unexplained(line, samples, points));
        return points;
    }

    /** A point's compartments as the results give them. */
    List<Double> state(TracedBranch branch, CurvePoint point) {
        boolean endemic = branch.curve instanceof EndemicCurve;
        return IntStream.range(0, line.family.size)
                .mapToObj(i -> endemic && !form.live().get(i)
                        ? Double.NaN
                        : line.family.isSigned(i) ? point.coordinate(i) : Math.max(0, point.coordinate(i)))
                .toList();
    }

    private String causeOfEnd(CurvePoint end) {
        int[] live = Vectors.indices(form.live());
        for (int i : live) {
            if (end.coordinate(i) == 0 && end.speed(i) < -FALLING) {
                return line.family.quoted(i) + " reaches 0";
            }
        }
        double growth =
                Arrays.stream(live).mapToDouble(i -> end.tangent()[i]).sum() / Vectors.norm(end.position(), live);
        // A tangent that scales every compartment alike has 1/√n in each.
        if (Math.abs(growth) > 0.2 / Math.sqrt(live.length)) {
            return growth > 0 ? "the population grows without bound" : "the population dies out";
        }
        return "its infection vanishes or it is no longer isolated";
    }

    /** Follows the branches through those of a value's equilibria that are on none yet. */
    private void followFrom(EquilibriaAtValue sample) {
        switchBranches();
        if (line.family.isAtCut(sample.value(), low, high)) {
            return;
        }
        // The fewer strains first, so that a branch finds the one that it ends on.
        List<Equilibrium> endemic = new ArrayList<>(sample.analysis().endemic());
        endemic.sort(Comparator.comparingInt(
                equilibrium -> line.model.present(equilibrium.state()).cardinality()));
        for (Equilibrium equilibrium : endemic) {
            BitSet present = line.model.present(equilibrium.state());
            double[] position = Arrays.copyOf(equilibrium.state(), line.family.size + 1);
            Arrays.setAll(position, i -> Double.isNaN(position[i]) ? 0 : position[i]);
            position[line.family.size] = sample.value();
            if (equilibrium.isSliding() || isKnown(position, present, endemic.size() == 1)) {
                continue;
            }
            EndemicCurve curve = new EndemicCurve(line, form, present, simple);
            CurvePoint seed = curve.correct(position, curve.parameter, 1);
            if (seed == null) {
                if (!isAtSpecialPoint(sample.value())) {
                    addGap(sample.value(), "a branch could not be started from an equilibrium here");
                }
            } else if (Math.abs(seed.heading()) > 100 * EndemicCurve.STALLED && hasRoom(seed)) {
                followBothWays(curve, seed);
                switchBranches();
            }
        }
    }

    private void followBothWays(EndemicCurve curve, CurvePoint seed) {
        TracedBranch branch = new TracedBranch(line, curve);
        CurveTrace ahead = curve.continuation(low, high).around(seed);
        branch.add(ahead, false, low, high);
        if (ahead.end() != CurveTrace.End.CLOSED) {
            branch.add(curve.continuation(low, high).from(seed.reversed()), true, low, high);
        }
        branches.add(branch);
    }

    /** Where the analysis never knows all the equilibria, the equations at rest may not be the whole story. */
    private boolean isCounted() {
        return samples.stream().anyMatch(sample -> sample.analysis().complete());
    }

    /** Adds one gap for each run of samples at which something is in doubt. */
    private void noteDoubts(Function<EquilibriaAtValue, String> doubt) {
        for (int k = 0; k < samples.size(); k++) {
            EquilibriaAtValue first = samples.get(k);
            if (doubt.apply(first).isEmpty()) {
                continue;
            }
            while (k + 1 < samples.size() && !doubt.apply(samples.get(k + 1)).isEmpty()) {
                k++;
            }
            double last = samples.get(k).value();
            if (!line.family.isAtCut(first.value(), low, high)
                    || last - first.value() > ModelFamily.BESIDE_CUT * line.family.span(last)) {
                String extent = last > first.value() ? "from here to " + Numbers.brief(last) + ", " : "";
                addGap(first.value(), extent + doubt.apply(first));
            }
        }
    }

    private void addGap(double value, String note) {
        gaps.add(SpecialPoint.gap(value, note));
    }

    private void sampleDiseaseFree() {
        DiseaseFreeCurve curve = new DiseaseFreeCurve(line, form);
        List<CurvePoint> points = new ArrayList<>();
        List<Double> unread = new ArrayList<>();
        for (EquilibriaAtValue sample : samples) {
            CurvePoint point = curve.at(sample);
            if (point == null) {
                unread.add(sample.value());
            } else {
                points.add(point);
            }
        }
        noteDoubts(sample -> unread.contains(sample.value()) && sample.doubt().isEmpty()
                ? "the roots at the disease-free equilibrium were not found"
                : "");
        if (points.size() < 2) {
            return;
        }
        CurveTrace trace = new CurveTrace(points.get(0));
        for (int k = 1; k < points.size(); k++) {
            double from = trace.last().parameter();
            double share = k + 1 < points.size()
                    ? (points.get(k).parameter() - from) / (points.get(k + 1).parameter() - from)
                    : 0;
            TestFunctionScan scan = new TestFunctionScan(curve, trace);
            // A sample that lies well between its neighbours serves as the middle of their step.
            boolean central = share > 0.2 && share < 0.8;
            if (!(central ? scan.reach(points.get(k), points.get(++k), share) : scan.reach(points.get(k)))) {
                addGap(
                        trace.last().parameter(),
                        "the disease-free equilibrium could not be followed beyond this point");
                trace.points().add(points.get(k));
            }
        }
        TracedBranch branch = new TracedBranch(line, curve);
        branch.add(trace, false, low, high);
        branches.add(branch);
    }

    /** Follows the branch that starts at each threshold or fork not yet looked at, unless a known one ends there. */
    private void switchBranches() {
        for (; switchedFrom < branches.size(); switchedFrom++) {
            TracedBranch resident = branches.get(switchedFrom);
            resident.forks.forEach(fork -> leaveFork((EndemicCurve) resident.curve, fork));
            for (InvasionThreshold threshold : resident.thresholds) {
                if (threshold.invader().intersects(line.family.infected)
                        && endAt(threshold).isEmpty()
                        && hasRoom(threshold.point())) {
                    leaveThreshold(resident, threshold);
                }
            }
        }
    }

    private void leaveThreshold(TracedBranch resident, InvasionThreshold threshold) {
        BitSet both = (BitSet) resident.present().clone();
        both.or(threshold.invader());
        line.moveTo(threshold.point().parameter());
        BitSet present = line.model.structure.filledBy(both);
        BitSet newcomers = (BitSet) present.clone();
        newcomers.andNot(resident.present());
        EndemicCurve curve = new EndemicCurve(line, form, present, simple);
        CurvePoint first = BranchSwitching.atThreshold(line, curve, threshold, newcomers);
        if (first != null) {
            TracedBranch branch = new TracedBranch(line, curve);
            branch.add(curve.continuation(low, high).from(first), false, low, high);
            branch.ends.add(first.reversed());
            branch.origin = Optional.of(threshold);
            branches.add(branch);
        }
    }

    /** Follows the branch that crosses another within its face, as at a pitchfork. */
    private void leaveFork(EndemicCurve curve, CurvePoint fork) {
        for (double side : new double[] {BranchSwitching.ASIDE, -BranchSwitching.ASIDE}) {
            CurvePoint seed = BranchSwitching.atFork(curve, fork, side);
            if (seed == null) {
                addGap(fork.parameter(), "the branch that crosses here could not be followed");
            } else if (seed.parameter() > low
                    && seed.parameter() < high
                    && !curve.continuation(low, high).isNegative(seed)
                    && !isKnown(seed.position(), curve.present, false)
                    && hasRoom(seed)) {
                followBothWays(curve, seed);
            }
        }
    }

    private boolean hasRoom(CurvePoint point) {
        if (branches.size() >= MOST_BRANCHES) {
            addGap(point.parameter(), "there are more than " + MOST_BRANCHES + " branches");
        }
        return branches.size() < MOST_BRANCHES;
    }

    /** The end of the branch that meets another at a threshold. */
    private Optional<CurvePoint> endAt(InvasionThreshold threshold) {
        return branches.stream()
                .flatMap(branch -> branch.ends.stream().filter(end -> meets(branch, end, threshold)))
                .findFirst();
    }

    private boolean meets(TracedBranch branch, CurvePoint end, InvasionThreshold threshold) {
        double[] there = threshold.point().position();
        boolean startsThere = branch.origin
                .filter(origin -> origin.invader().equals(threshold.invader())
                        && Arrays.equals(origin.point().position(), there))
                .isPresent();
        if (startsThere && Arrays.equals(end.position(), branch.points.get(0).position())) {
            return true;
        }
        int[] live = Vectors.indices(form.live());
        double apart = Arrays.stream(live)
                .mapToDouble(i -> Math.abs(end.coordinate(i) - there[i]))
                .sum();
        return end.speed(threshold.invader().nextSetBit(0)) < -10 * FALLING
                && Math.abs(end.parameter() - threshold.point().parameter())
                        <= SAME_VALUE * line.family.weight(end.parameter())
                && apart <= MEETING * line.model.scale(there);
    }

    private SpecialPoint classify(TracedBranch branch, InvasionThreshold threshold) {
        Optional<CurvePoint> end = endAt(threshold);
        String strain = line.family.quoted(threshold.invader().nextSetBit(0));
        if (end.isEmpty()) {
            String note = "the growth of " + strain + " changes sign"
                    + (isCounted() ? ", but no single branch of equilibria starts here" : "");
            return special(BifurcationKind.THRESHOLD, branch, threshold.point(), note);
        }
        boolean liesAbove = end.get().heading() < 0;
        BifurcationKind kind = liesAbove == threshold.rising()
                ? BifurcationKind.TRANSCRITICAL_FORWARD
                : BifurcationKind.TRANSCRITICAL_BACKWARD;
        String which = List.of(threshold.invader()).equals(form.strains()) ? "" : "the threshold of " + strain;
        return special(kind, branch, threshold.point(), which);
    }

    private SpecialPoint special(BifurcationKind kind, TracedBranch branch, CurvePoint point, String note) {
        return new SpecialPoint(
                kind, point.parameter(), line.r0(point.parameter()), Double.NaN, state(branch, point), note);
    }

    private SpecialPoint hopf(TracedBranch branch, CurvePoint point, double frequency) {
        double r0 = line.r0(point.parameter());
        double[] state = Arrays.copyOf(point.position(), line.family.size);
        ModelAtPoint model = line.model;
        Optional<Criticality> criticality = branch.curve instanceof EndemicCurve curve
                ? Criticality.at(model, state, frequency, curve.members, model.totals)
                : Criticality.at(model, state, frequency, Vectors.indices(form.settling()), model.diseaseFreeTotals);
        String note = criticality.isEmpty() ? "no criticality: the first Lyapunov coefficient vanishes" : "";
        return new SpecialPoint(
                BifurcationKind.HOPF, point.parameter(), r0, frequency, state(branch, point), note, criticality);
    }

    /** Exactly at a fold or a threshold Newton's method is singular, and the branch is known from either side. */
    private boolean isAtSpecialPoint(double value) {
        return branches.stream()
                .flatMap(branch -> Stream.concat(
                        branch.marks.stream().map(TracedBranch.Mark::point),
                        branch.thresholds.stream().map(InvasionThreshold::point)))
                .anyMatch(point -> Math.abs(point.parameter() - value) <= SAME_VALUE * line.family.weight(value));
    }

    /** Whether an equilibrium lies on a known branch. The only one at its value must, if any branch passes there. */
    private boolean isKnown(double[] position, BitSet present, boolean alone) {
        double value = position[position.length - 1];
        for (TracedBranch branch : branches) {
            for (int k = 0; k < branch.points.size() && branch.present().equals(present); k++) {
                CurvePoint a = branch.points.get(Math.max(0, k - 1));
                CurvePoint b = branch.points.get(k);
                boolean passes = a.parameter() > value != b.parameter() > value;
                if (b.distance(position) < ON_BRANCH
                        || (passes
                                && (alone
                                        || branch.curve
                                                        .crossing(a, b, point -> point.parameter() - value)
                                                        .point()
                                                        .distance(position)
                                                < ON_BRANCH))) {
                    return true;
                }
            }
        }
        return false;
    }
}
