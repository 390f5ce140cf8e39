package episweep.epidemics.symbolic.model;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.symbolic.algebra.FactoredForm;
import episweep.epidemics.symbolic.algebra.FunctionField;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Printer;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A model's formulas at one parameter point: their values, and their factored forms. */
public final class SymbolicModel {
    /** How far a formula and a computed R0 or equilibrium may differ, relatively: half the digits of a double. */
    private static final double AGREEMENT = 1e-8;

    /** What rounding leaves in a value that should be 0, as a share of the numbers that it was computed from. */
    private static final double ROUNDING = 1e-12;

    public final Model source;
    public final ParameterPoint point;

    /** The compartments' symbols. */
    public final List<Expr> state;

    /** What {@link #substitute} has assumed of the parameters, such as "p - 1 > 0". */
    public final Set<String> assumptions = new CopyOnWriteArraySet<>();

    private final List<Expr> parameters;
    private final Map<String, Integer> positions = new HashMap<>();

    /** The model at its own values. */
    public SymbolicModel(Model source) {
        this(source, new Parameterization(source, List.of()).at());
    }

    public SymbolicModel(Model source, ParameterPoint point) {
        this.source = source;
        this.point = point;
        state = source.state();
        parameters = Lists.map(source.parameterNames(), Expr::symbol);
        Stream.concat(state.stream(), parameters.stream())
                .forEach(each -> positions.put(each.name(), positions.size()));
    }

    /** Whether two numbers, computed from others of the size {@code scale}, are the same but for numerical error. */
    public static boolean agree(double one, double other, double scale) {
        return Math.abs(one - other) <= AGREEMENT * Math.abs(other) + ROUNDING * scale;
    }

    /** An equilibrium with 0 in place of NaN, which marks the compartments that only accumulate. */
    public static double[] withEmptyAccumulators(double[] equilibrium) {
        return Arrays.stream(equilibrium).map(x -> Double.isNaN(x) ? 0 : x).toArray();
    }

    public int size() {
        return state.size();
    }

    public String name(int compartment) {
        return state.get(compartment).name();
    }

    public List<Expr> initialFormulas() {
        return Lists.map(source.compartments(), Model.Compartment::initial);
    }

    /** Whether some rate looks into the past. A lag of 0 does not. */
    public boolean isDelayed() {
        return Expr.postOrder(source.rates()).stream()
                .filter(node -> node.op() == Op.DELAY)
                .map(node -> node.arg(1))
                .anyMatch(lag -> lag.contains(this::varies) || value(lag, point.initial()) != 0);
    }

    /** Whether a node is the time or a compartment. */
    boolean varies(Expr node) {
        return node.op() == Op.TIME || (node.op() == Op.SYMBOL && state.contains(node));
    }

    public double value(Expr formula, double[] at) {
        return formula.evaluate(0, name -> {
            int position = Objects.requireNonNull(positions.get(name));
            return position < size() ? at[position] : point.parameters()[position - size()];
        });
    }

    public double[] values(List<Expr> formulas, double[] at) {
        return formulas.stream().mapToDouble(formula -> value(formula, at)).toArray();
    }

    /** Formulas as a fast function of the state. A delayed value reads as the present one. */
    public UnaryOperator<double[]> compile(List<Expr> formulas) {
        Formulas compiled = new Formulas(Epidemic.withoutDelays(formulas), state, parameters);
        return at -> compiled.evaluate(0, at, point.parameters());
    }

    /** The Jacobian of some rates as a function of the state, row after row. */
    public UnaryOperator<double[]> compileJacobian(List<Expr> rates) {
        return compile(Derivatives.jacobian(Epidemic.withoutDelays(rates), state));
    }

    /**
     * Replaces compartments by formulas, and leaves nothing like 0^(p - 1), x/0 or log(0) where one of them is 0. Such a
     * part becomes its value in the state {@code at}. So a result either reads plainly or is a number that is not finite.
     */
    public List<Expr> substitute(List<Expr> formulas, Map<Expr, Expr> replacements, double[] at) {
        return Expr.rewrite(Expr.substitute(formulas, replacements), (Expr node, List<Expr> parts) -> {
            boolean powerOfZero = node.op() == Op.POWER && parts.get(0).is(0);
            if (powerOfZero && !parts.get(1).symbols().isEmpty()) {
                double exponent = value(parts.get(1), at);
                assumptions.add(Printer.text(parts.get(1)) + (exponent > 0 ? " > 0" : exponent < 0 ? " < 0" : " = 0"));
            }
            boolean singular = powerOfZero
                    || (node.op() == Op.DIVIDE && parts.get(1).is(0))
                    || (node.op() == Op.LOG && parts.get(0).is(0))
                    || parts.stream().anyMatch(part -> !Double.isFinite(part.value()));
            if (singular && node.op() == Op.IF) {
                return parts.get(value(node.arg(0), at) == 0 ? 2 : 1);
            }
            return singular ? Expr.constant(value(node, at)) : node.with(parts);
        });
    }

    /** The field of some formulas in which every name, and π, is a variable. Parameters come before compartments. */
    public FunctionField field(List<Expr> formulas) {
        List<Expr> names = Stream.of(parameters, state, List.of(Expr.constant(Math.PI)))
                .flatMap(List::stream)
                .filter(new HashSet<>(Expr.postOrder(formulas))::contains)
                .toList();
        return new FunctionField(formulas, names, UnaryOperator.identity());
    }

    /** A formula in lowest terms, with factors that are positive in the state {@code at}, unless it is too large. */
    public Optional<Expr> factored(Expr formula, double[] at) {
        return WorkLimit.unlessTooLarge(() -> {
            FunctionField field = field(List.of(formula));
            return new FactoredForm(field, values(field.variables, at))
                    .write(field.read(List.of(formula)).get(0));
        });
    }
}
