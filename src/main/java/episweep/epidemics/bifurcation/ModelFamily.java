package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.input.design.GridAxis;
import episweep.input.expression.Expr;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A model as a function of one of its varied names, compiled. Threads may share it. */
public final class ModelFamily {
    final Model model;
    public final GridAxis line;
    final int size;
    final BitSet infected = new BitSet();
    final CompiledEpidemic dynamics;
    private final SearchGrid survey;
    private final int varied;
    final Parameterization setup;

    /** The place of the continued name among the varied ones. */
    public final int along;

    /** Whether the continued name enters the rates and initial values linearly, and so can hide no narrow feature. */
    final boolean linear;

    public ModelFamily(Model model, List<String> varied, GridAxis line) {
        this.model = model;
        this.line = line;
        size = model.compartments().size();
        Epidemic epidemic = Epidemic.of(model, varied);
        for (int i : epidemic.infected()) {
            infected.set(i);
        }
        dynamics = new CompiledEpidemic(epidemic);
        survey = new SearchGrid(line);
        setup = new Parameterization(model, varied);
        this.varied = varied.size();
        along = varied.indexOf(line.name());
        linear = FormulaDependencies.delays(model).isEmpty() && isLinear(model, varied, Expr.symbol(line.name()));
    }

    /** Why a model has no equilibria to follow, if it has none. */
    public static Optional<InputException> refusal(Model model, List<String> varied, Location where) {
        String cause = "the model has no equilibria to follow, because ";
        if (model.infection().infected().isEmpty()) {
            return Optional.of(new InputException(where, cause + "it lists no infected", "add infected: [...] to it"));
        } else if (!model.events().isEmpty()) {
            return Optional.of(new InputException(where, cause + "it has events", "use a copy without them"));
        } else if (Epidemic.of(model, varied).dependsOnTime()) {
            return Optional.of(
                    new InputException(where, cause + "its rates depend on t", "use a copy with constant rates"));
        }
        return Optional.empty();
    }

    /** For one thread: the special points of the grid line through given values of the varied names. */
    public Function<double[], List<SpecialPoint>> specialPointFinder() {
        Slice slice = new Slice(this, new double[varied]);
        return values -> {
            slice.select(values);
            return new Atlas(slice, survey).points();
        };
    }

    double range() {
        return line.highest() - line.lowest();
    }

    /** The range, or on a logarithmic line the value itself. */
    double span(double value) {
        return line.isLog() ? value : range();
    }

    /**
     * Whether a value is next to an end of a stretch that is not an end of the range. The equations turn singular there,
     * as when a rate falls to 0, and failing to get all the way is no gap.
     */
    boolean isAtCut(double value, double low, double high) {
        double width = 1e-6 * span(value);
        return (low > line.lowest() && value - low < width) || (high < line.highest() && high - value < width);
    }

    /** The change in the continued name that counts as large at a value. */
    double weight(double value) {
        return Math.abs(value) + (line.lowest() <= 0 && line.highest() >= 0 ? 1e-6 * range() : 0);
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
