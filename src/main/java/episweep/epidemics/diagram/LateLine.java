package episweep.epidemics.diagram;

import episweep.epidemics.bifurcation.BifurcationDiagram;
import episweep.epidemics.bifurcation.BifurcationKind;
import episweep.epidemics.bifurcation.Branch;
import episweep.epidemics.bifurcation.ModelFamily;
import episweep.epidemics.bifurcation.SearchGrid;
import episweep.epidemics.bifurcation.SpecialPoint;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.longrun.LongRunAnalyzer;
import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.longrun.late.LateModel;
import episweep.epidemics.longrun.late.LatePoint;
import episweep.epidemics.longrun.late.LatePointFinder;
import episweep.epidemics.longrun.late.Undecided;
import episweep.epidemics.regime.Regime;
import episweep.input.design.GridAxis;
import episweep.input.text.Numbers;
import episweep.numerics.continuation.Subrange;
import episweep.numerics.integrate.Start;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * The long run of a model that changes with time, along one grid line. The range is cut where the late model changes its
 * form. A part with constant last rates is searched as any model is, and a periodic one for its thresholds. One thread
 * uses it.
 */
final class LateLine {
    /** How closely a cut is located, as a share of the range, or on a logarithmic line of the value. */
    private static final double CUT = 1e-8;

    /** The gaps of the grid that a part with constant rates is given, if it is not the whole range. */
    private static final int GAPS = 32;

    private final LongRunAnalyzer analyzer;
    private final LatePointFinder finder;
    private final GridAxis axis;
    private final DoubleFunction<ParameterPoint> points;
    private final double[] survey;
    private final List<Subrange<Form>> parts;

    /** The late model; or without one, whether that is because the model does not allow the point. */
    private record Form(Optional<LateModel> model, boolean periodic, long trends, boolean allowed) {}

    LateLine(LongRunAnalyzer analyzer, GridAxis axis, DoubleFunction<ParameterPoint> points) {
        this.analyzer = analyzer;
        this.axis = axis;
        this.points = points;
        finder = new LatePointFinder(analyzer.models);
        survey = SearchGrid.survey(axis);
        parts = Subrange.of(survey, this::form, value -> CUT * (axis.isLog() ? value : axis.highest() - axis.lowest()));
    }

    boolean isForced() {
        return parts.stream().anyMatch(part -> part.kind().periodic);
    }

    /** By ascending value. */
    List<SpecialPoint> points() {
        List<SpecialPoint> found = new ArrayList<>();
        for (int k = 0; k < parts.size(); k++) {
            Subrange<Form> part = parts.get(k);
            if (k > 0) {
                changeAcross(parts.get(k - 1).high(), part.low()).ifPresent(found::add);
            }
            if (part.kind().model.isEmpty()) {
                ParameterPoint middle = points.apply((part.low() + part.high()) / 2);
                String reason = middle.fault().isEmpty() ? verdict(middle).note() : middle.fault();
                found.add(SpecialPoint.gap(part.low(), "from here to " + Numbers.brief(part.high()) + ", " + reason));
            } else {
                found.addAll(
                        part.kind().periodic
                                ? thresholds(part).points()
                                : family(part).specialPointFinder().apply(new double[1]));
            }
        }
        return LineAnalyzer.merged(found, List.of());
    }

    List<Branch> branches() {
        return parts.stream()
                .filter(part -> part.kind().model.isPresent())
                .flatMap(part -> part.kind().periodic
                        ? thresholds(part).branch().stream()
                        : BifurcationDiagram.of(family(part), new double[1]).branches().stream())
                .toList();
    }

    private Form form(double value) {
        ParameterPoint point = points.apply(value);
        try {
            Optional<LatePoint> late =
                    Optional.of(point).filter(own -> own.fault().isEmpty()).map(finder::forThreshold);
            return new Form(
                    late.map(LatePoint::model),
                    late.filter(LatePoint::isPeriodic).isPresent(),
                    finder.trends(point),
                    late.isPresent());
        } catch (Undecided cause) {
            return new Form(Optional.empty(), false, 0, true);
        }
    }

    private LongRunVerdict verdict(ParameterPoint point) {
        return analyzer.analyse(List.of(point)).get(0);
    }

    private Optional<SpecialPoint> changeAcross(double before, double after) {
        Function<Double, Optional<Regime>> regime = value -> Optional.of(points.apply(value))
                .filter(point -> point.fault().isEmpty())
                .flatMap(point -> verdict(point).regime());
        return regime.apply(before)
                .flatMap(from -> regime.apply(after)
                        .filter(to -> to != from)
                        .map(to -> new SpecialPoint(
                                BifurcationKind.THRESHOLD,
                                after,
                                Double.NaN,
                                Double.NaN,
                                List.of(),
                                "the last rates change their form, and the regime from " + from.key() + " to "
                                        + to.key())));
    }

    private PeriodicThresholds thresholds(Subrange<Form> part) {
        return new PeriodicThresholds(analyzer, finder, points, part.sampled(survey));
    }

    private ModelFamily family(Subrange<Form> part) {
        LateModel model = part.kind().model.orElseThrow();
        LatePoint first = finder.forThreshold(points.apply(part.low()));
        Function<double[], ParameterPoint> late = values -> {
            ParameterPoint point = points.apply(values[0]);
            String fault = "the last rates have another form here";
            try {
                LatePoint there = finder.forThreshold(point);
                if (there.model().equals(model) && !there.isPeriodic()) {
                    return new ParameterPoint(
                            new Start(there.parameters(), there.state()), point.extinction(), point.fault());
                }
            } catch (Undecided cause) {
                fault = cause.reason();
            }
            double[] undefined =
                    Arrays.stream(first.parameters()).map(unused -> Double.NaN).toArray();
            return new ParameterPoint(new Start(undefined, first.state()), point.extinction(), fault);
        };
        boolean whole = part.low() == axis.lowest() && part.high() == axis.highest();
        GridAxis own = axis.isLog()
                ? GridAxis.logarithmic(axis.name(), part.low(), part.high(), GAPS + 1)
                : GridAxis.linear(axis.name(), part.low(), part.high(), GAPS + 1);
        return new ModelFamily(model.dynamics, late, List.of(axis.name()), whole ? axis : own);
    }
}
