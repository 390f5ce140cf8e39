package episweep.epidemics.longrun.late;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.longrun.late.LateShape.Role;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.shooting.TimeWindow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A model as it is after its last change, compiled. Each limit in its rates is a parameter. So is each wave in
 * {@link #dynamics}, which thus shows the structure that a periodic model has at all times. Threads may share it.
 */
public final class LateModel {
    /** Stands for a wave. It is small, as the mean of a cosine is, and no round number, so that nothing cancels by chance. */
    private static final double GENERIC = 0.00731;

    /** A limit's sign, by which gains are told from losses, is read off its formula at this time. */
    private static final double LATE_TIME = 997.1;

    static final Set<Op> ARITHMETIC = EnumSet.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE);

    public final CompiledEpidemic dynamics;

    private final List<Model.Parameter> parameters;
    private final int ownParameters;

    /** The formula that each wave's parameter stands for. */
    private final Map<Expr, Expr> waves = new HashMap<>();

    private final Lazy<Problem> problem = new Lazy<>(this::formulate);

    /** Throws an {@link InputException} if what remains cannot be read as an epidemic. */
    LateModel(TimeDependence dependence, LateShape shape) {
        Model source = dependence.model;
        parameters = new ArrayList<>(source.parameters());
        ownParameters = parameters.size();
        List<Model.Event> events =
                shape.repeating().stream().mapToObj(source.events()::get).toList();
        Model late =
                WrittenOutModel.rewritten(WrittenOutModel.with(source, parameters, events), settled(dependence, shape));
        Model steady = WrittenOutModel.rewritten(
                WrittenOutModel.with(late, parameters, List.of()), formulas -> withWavesAsParameters(late, formulas));
        dynamics = new CompiledEpidemic(
                new Epidemic(WrittenOutModel.with(steady, List.copyOf(parameters), late.events())));
    }

    public Epidemic epidemic() {
        return dynamics.epidemic();
    }

    /** Its true rates and its repeating events. It ends at 1, to be put in a {@link TimeWindow}. */
    public Problem problem() {
        return problem.get();
    }

    /** Formulas of {@link #epidemic} as they change with time. */
    public List<Expr> withWaves(List<Expr> formulas) {
        return Expr.substitute(formulas, waves);
    }

    /** Its parameters, from those of a {@link ParameterPoint} and those that its shape adds. */
    double[] parameters(double[] own, double[] added) {
        double[] all = Arrays.copyOf(own, parameters.size() + 1);
        System.arraycopy(added, 0, all, ownParameters, added.length);
        for (int k = ownParameters + added.length; k < parameters.size(); k++) {
            all[k] = generic(k);
        }
        all[parameters.size()] = own[ownParameters];
        return all;
    }

    /** The parameters with a generic value for every limit and for these others, as at some earlier time. */
    double[] earlier(double[] values, BitSet others) {
        double[] all = values.clone();
        for (int k = 0; k < parameters.size(); k++) {
            all[k] = k >= ownParameters || others.get(k) ? generic(k) : all[k];
        }
        return all;
    }

    private static double generic(int place) {
        return GENERIC * (1 + 1 / Math.sqrt(place + 2.0));
    }

    private UnaryOperator<List<Expr>> settled(TimeDependence dependence, LateShape shape) {
        Map<String, Double> defaults = dependence.model.defaults();
        Map<Expr, Function<List<Expr>, Expr>> rules = new HashMap<>();
        for (int k = 0; k < shape.roles().size(); k++) {
            Role role = shape.roles().get(k);
            Expr node = dependence.nodes.get(k).formula();
            if (Role.ARGUMENTS.contains(role)) {
                rules.put(node, args -> args.get(Role.ARGUMENTS.indexOf(role)));
            } else if (role != Role.ITSELF) {
                Expr replacement = switch (role) {
                    case LIMIT -> newParameter(node.evaluate(LATE_TIME, name -> defaults.getOrDefault(name, 1.0)));
                    case LINE -> newParameter(1).times(Expr.TIME).plus(newParameter(0));
                    default -> Expr.ZERO;
                };
                rules.put(node, args -> replacement);
            }
        }
        return formulas -> Expr.rewrite(
                formulas,
                (Expr node, List<Expr> args) ->
                        rules.getOrDefault(node, node::with).apply(args));
    }

    /** The waves are the smallest that are bounded, so that p·cos(t) and 1 − p·cos(t) still add up to 1. */
    private List<Expr> withWavesAsParameters(Model late, List<Expr> formulas) {
        Set<String> pulsed = Model.Event.targets(late.events());
        Set<Expr> moving = Expr.containing(formulas, Set.copyOf(late.state())::contains);
        Set<Expr> changing = Expr.containing(formulas, node -> node.op() == Op.TIME || pulsed.contains(node.name()));
        Set<Expr> running = new HashSet<>(Set.of(Expr.TIME));
        Map<Expr, Expr> names = new HashMap<>();
        for (Expr node : Expr.postOrder(formulas)) {
            boolean arithmetic = ARITHMETIC.contains(node.op());
            if ((arithmetic || node.op() == Op.FLOOR) && node.args().stream().anyMatch(running::contains)) {
                running.add(node);
            }
            if (changing.contains(node) && !moving.contains(node) && (!arithmetic || running.contains(node))) {
                names.put(node, newParameter(generic(parameters.size())));
                waves.put(names.get(node), node);
            }
        }
        return Expr.substitute(formulas, names);
    }

    private Expr newParameter(double value) {
        String name = "$late " + parameters.size();
        parameters.add(new Model.Parameter(
                name, Expr.constant(value), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, ""));
        return Expr.symbol(name);
    }

    private Problem formulate() {
        Model model = epidemic().model;
        return new OdeFormulation(Experiment.of(model, model.parameterNames()), Optional.of(epidemic()))
                .problem(epidemic().regrowthSums(), new Observables(model.state(), List.of()), 1, Prelude.TOLERANCE)
                .rewritten(this::withWaves);
    }
}
