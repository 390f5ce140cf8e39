package episweep.epidemics.point;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Delays;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.RunState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says in words why a run failed: when, and the first parameter, definition or compartment that went bad. */
final class FailureDiagnosis {
    private final OdeFormulation formulation;
    private final Delays delays;
    private final List<String> unknowns = new ArrayList<>();
    private final List<String> peaks;

    /** The parameters and the definitions, each after those that it uses. */
    private final List<String> quantities = new ArrayList<>();

    private @Nullable Formulas values;

    FailureDiagnosis(OdeFormulation formulation, Delays delays, List<String> peaks, List<String> integrals) {
        this.formulation = formulation;
        this.delays = delays;
        this.peaks = peaks;
        Model model = formulation.model;
        unknowns.addAll(model.compartmentNames());
        unknowns.addAll(integrals);
        quantities.addAll(model.parameterNames());
        model.definitions().forEach(definition -> quantities.add(definition.name()));
    }

    String of(Failure failure) {
        String when = " at t = " + Numbers.brief(failure.time());
        int culprit = failure.culprit();
        String unknown = culprit >= 0 && culprit < unknowns.size() ? quoted(unknowns.get(culprit)) : "the state";
        return switch (failure.kind()) {
            case NOT_FINITE -> undefined(failure, unknown) + " is not finite" + when;
            case RATE_NOT_FINITE -> undefined(failure, "the rate of " + unknown) + " is not finite" + when;
            case PEAK_NOT_FINITE -> undefined(failure, quoted(peaks.get(culprit))) + " is not finite" + when;
            case NEGATIVE -> "the model drives " + unknown + " below zero" + when;
            case STALLED -> unknown + " blows up or changes too abruptly to follow" + when;
            case STEP_BUDGET ->
                "the budget of " + RunState.STEP_BUDGET + " steps is spent" + when
                        + (culprit < 0 ? "" : ", where " + unknown + " changes fastest");
            case ENDLESS_EVENTS -> "event " + (culprit + 1) + " fires without end" + when;
            case TIMETABLE ->
                undefined(failure, "the time or period of event " + (culprit + 1)) + " is unusable" + when;
            case UNRESOLVED_FORCING -> "a condition on t changes too often to be followed" + when;
            case BAD_BOUNDS -> "the bounds of a control are out of order or not finite";
        };
    }

    /** The first parameter of a start that is not finite, in a remark; or "". */
    static String ofParameters(List<String> names, double[] parameters) {
        for (int k = 0; k < names.size(); k++) {
            if (!Double.isFinite(parameters[k])) {
                return "the parameter " + quoted(names.get(k)) + " is not finite at t = 0";
            }
        }
        return "";
    }

    private String undefined(Failure failure, String otherwise) {
        double[] state =
                failure.state().stream().mapToDouble(Double::doubleValue).toArray();
        double[] parameters =
                failure.parameters().stream().mapToDouble(Double::doubleValue).toArray();
        double[] found = values().evaluate(failure.time(), state, parameters);
        int count = formulation.model.parameters().size();
        boolean finiteState = failure.state().stream().allMatch(Double::isFinite);
        for (int k = 0; k < (finiteState ? found.length : count); k++) {
            if (!Double.isFinite(found[k])) {
                return (k < count ? "the parameter " : "the definition ") + quoted(quantities.get(k));
            }
        }
        return otherwise;
    }

    private synchronized Formulas values() {
        if (values == null) {
            values = formulation.readings(quantities.stream().map(Expr::symbol).toList(), delays);
        }
        return values;
    }

    private static String quoted(String name) {
        return "\"" + name + "\"";
    }
}
