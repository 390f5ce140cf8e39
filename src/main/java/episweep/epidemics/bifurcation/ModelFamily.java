package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.input.design.GridAxis;
import episweep.input.expression.Expr;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A model as a function of one of its varied names, compiled. Threads may share it. */
public final class ModelFamily {
    /** Within this share of the range from a cut, the equations are too near singular to be followed. */
    static final double BESIDE_CUT = 1e-6;

    /** In a range that holds 0, values below this share of it are measured as if they had that size. */
    private static final double NEAR_ZERO = 1e-6;

    final Model model;
    public final GridAxis axis;
    final int size;
    final BitSet infected;
    final CompiledEpidemic dynamics;
    final SearchGrid grid;
    private final int varied;
    final Function<double[], ParameterPoint> points;

    /** The place of the continued name among the varied ones. */
    public final int along;

    /** Whether the continued name enters the rates and initial values linearly, and so can hide no narrow feature. */
    final boolean linear;

    /** For a model that has infected, and does not change with time. */
    public ModelFamily(Epidemic epidemic, List<String> varied, GridAxis axis) {
        this(
                new CompiledEpidemic(epidemic),
                new Parameterization(epidemic.model, varied)::at,
                varied,
                axis,
                FormulaDependencies.delays(epidemic.model).isEmpty()
                        && isLinear(epidemic.model, varied, Expr.symbol(axis.name())));
    }

    /** For equations whose parameters come from the values of the varied names in some other way. */
    public ModelFamily(
            CompiledEpidemic dynamics, Function<double[], ParameterPoint> points, List<String> varied, GridAxis axis) {
        this(dynamics, points, varied, axis, false);
    }

    private ModelFamily(
            CompiledEpidemic dynamics,
            Function<double[], ParameterPoint> points,
            List<String> varied,
            GridAxis axis,
            boolean linear) {
        this.dynamics = dynamics;
        this.points = points;
        this.axis = axis;
        this.linear = linear;
        this.varied = varied.size();
        model = dynamics.epidemic().model;
        size = model.compartments().size();
        infected = dynamics.epidemic().infected;
        grid = new SearchGrid(axis);
        along = varied.indexOf(axis.name());
    }

    /** For one thread: the special points of the grid line through given values of the varied names. */
    public Function<double[], List<SpecialPoint>> specialPointFinder() {
        GridLine line = new GridLine(this, new double[varied]);
        return values -> {
            line.select(values);
            return new LineSearch(line).points();
        };
    }

    double range() {
        return axis.highest() - axis.lowest();
    }

    /** The range, or on a logarithmic line the value itself. */
    double span(double value) {
        return axis.isLog() ? value : range();
    }

    /**
     * Whether a value is next to an end of an interval that is not an end of the range. The equations turn singular there,
     * as when a rate falls to 0, and failing to get all the way is no gap.
     */
    boolean isAtCut(double value, double low, double high) {
        double width = BESIDE_CUT * span(value);
        return (low > axis.lowest() && value - low < width) || (high < axis.highest() && high - value < width);
    }

    /** The change in the continued name that counts as large at a value. */
    double weight(double value) {
        return Math.abs(value) + (axis.lowest() <= 0 && axis.highest() >= 0 ? NEAR_ZERO * range() : 0);
    }

    boolean isSigned(int compartment) {
        return model.compartments().get(compartment).signed();
    }

    String quoted(int compartment) {
        return "\"" + model.compartments().get(compartment).name() + "\"";
    }

    private static boolean isLinear(Model model, List<String> varied, Expr along) {
        Map<Expr, Expr> meanings = new HashMap<>();
        for (Model.Parameter parameter : model.parameters()) {
            if (!varied.contains(parameter.name())) {
                meanings.put(Expr.symbol(parameter.name()), parameter.value().substitute(meanings));
            }
        }
        List<Expr> formulas = new ArrayList<>(model.rates());
        model.compartments().forEach(compartment -> formulas.add(compartment.initial()));
        model.infection().diseaseFree().forEach(given -> formulas.add(given.value()));
        List<Integer> degrees = Expr.rewrite(
                Expr.substitute(formulas, meanings),
                (Expr node, List<Integer> parts) -> node.equals(along) ? 1 : degree(node, parts));
        return degrees.stream().allMatch(degree -> degree <= 1);
    }

    /** 0, 1, or 2 for anything that is not linear. */
    private static int degree(Expr node, List<Integer> parts) {
        int highest = parts.stream().mapToInt(Integer::intValue).max().orElse(0);
        return switch (node.op()) {
            case ADD, SUBTRACT, NEGATE -> highest;
            case MULTIPLY -> Math.min(2, parts.get(0) + parts.get(1));
            case DIVIDE -> parts.get(1) == 0 ? highest : 2;
            default -> highest == 0 ? 0 : 2;
        };
    }
}
