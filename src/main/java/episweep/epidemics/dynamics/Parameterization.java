package episweep.epidemics.dynamics;

import episweep.input.expression.Expr;
import episweep.input.model.Bounds;
import episweep.input.model.Bounds.Bound;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Start;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** Turns the values of the varied names into all that a run begins with. Threads may share it. */
public final class Parameterization {
    private static final double[] NONE = new double[0];

    /** The share of a sum that may be its rounding error. */
    private static final double ROUNDING = 1e-14;

    /** By default, fewer infected than this share of the initial values count as none. */
    private static final double EXTINCTION = 1e-6;

    /** The default absolute tolerance, for a population of at least 1. */
    private static final double ABSOLUTE_TOLERANCE = 1e-9;

    /** A few units in the last place of a population's total. */
    private static final double FINEST_SHARE = 1e-15;

    /** A model that starts empty shows no units, so its tolerance suits the small ones too. */
    private static final double TOLERANCE_WHEN_EMPTY = 1e-12;

    private final Model model;
    private final Formulas formulas;
    private final List<Bound> bounds;
    private final Experiment.Tolerance tolerance;
    private final OptionalDouble extinction;

    /** With the default tolerance and extinction. */
    public Parameterization(Model model, List<String> varied) {
        this(Experiment.of(model, varied));
    }

    public Parameterization(Experiment experiment) {
        model = experiment.model();
        tolerance = experiment.tolerance();
        extinction = experiment.extinction();
        List<String> varied = experiment.varied();
        List<Expr> inputs = varied.stream().map(Expr::symbol).toList();
        Map<Expr, Expr> meanings = new HashMap<>();
        List<Expr> outputs = new ArrayList<>();
        for (Model.Parameter parameter : model.parameters()) {
            Expr symbol = Expr.symbol(parameter.name());
            Expr value = inputs.contains(symbol) ? symbol : parameter.value().substitute(meanings);
            meanings.put(symbol, value);
            outputs.add(value);
        }
        for (Model.Compartment compartment : model.compartments()) {
            Expr symbol = Expr.symbol(compartment.name());
            outputs.add(inputs.contains(symbol) ? symbol : compartment.initial().substitute(meanings));
        }
        bounds = new Bounds(model, Set.copyOf(varied)).derived();
        outputs.addAll(
                Expr.substitute(model.inline(bounds.stream().map(Bound::formula).toList()), meanings));
        formulas = new Formulas(outputs, inputs, List.of());
    }

    /** The start for these values of the varied names. */
    public ParameterPoint at(double... values) {
        double[] all = formulas.evaluate(0, values, NONE);
        int count = model.parameters().size();
        double[] initial =
                Arrays.copyOfRange(all, count, count + model.compartments().size());
        double total = 0;
        for (double value : initial) {
            total += Math.abs(value);
        }
        String fault = "";
        for (int i = initial.length - 1; i >= 0; i--) {
            if (initial[i] < 0 && !model.compartments().get(i).signed()) {
                // 1 - 0.9 - 0.1 is meant as 0.
                if (initial[i] < -ROUNDING * total) {
                    fault = "the initial value of \""
                            + model.compartments().get(i).name() + "\" is " + Numbers.brief(initial[i]) + " at t = 0";
                }
                initial[i] = 0;
            }
        }
        for (int k = bounds.size() - 1; k >= 0; k--) {
            Bound bound = bounds.get(k);
            double value = all[count + initial.length + k];
            if (!bound.allows(value, ROUNDING * Math.max(1, Math.abs(value)))) {
                fault = bound.what() + " is " + Numbers.brief(value) + " at t = 0, which the model does not allow";
            }
        }
        double[] parameters = Arrays.copyOf(all, count + 1);
        parameters[count] = tolerance.absoluteFactor() * tolerance.absolute().orElse(defaultTolerance(total));
        return new ParameterPoint(new Start(parameters, initial), extinction.orElse(EXTINCTION * total), fault);
    }

    /** It is smaller for a model in small units, and never below the rounding of a large population. */
    private static double defaultTolerance(double total) {
        return total > 0
                ? Math.max(ABSOLUTE_TOLERANCE * Math.min(1, total), FINEST_SHARE * total)
                : TOLERANCE_WHEN_EMPTY;
    }
}
