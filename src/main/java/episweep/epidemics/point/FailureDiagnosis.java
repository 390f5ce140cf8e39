package episweep.epidemics.point;

import episweep.input.model.Model;
import episweep.input.text.Numbers;
import episweep.numerics.integrate.Failure;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.run.RunState;
import java.util.List;

/**
 * Says in words why a run failed: when, and the first parameter, definition or compartment that went bad.
 *
 * @param peaks the name of each of the problem's peaks, as {@code integrals} has those of its integrals
 */
record FailureDiagnosis(Model model, List<String> peaks, List<String> integrals) {
    /** The parameters and the definitions, each after those that it uses. A failure holds their values. */
    static List<String> suspects(Model model) {
        return Problem.concat(
                model.parameterNames(),
                model.definitions().stream().map(Model.Assignment::name).toList());
    }

    String of(Failure failure) {
        String when = " at t = " + Numbers.brief(failure.time());
        int culprit = failure.culprit();
        List<String> unknowns = Problem.concat(integrals, model.compartmentNames());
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
            case BAD_EVENT_TIME ->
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

    /** The first suspect that is not finite. A definition is not to blame if the state that it reads is not finite. */
    private String undefined(Failure failure, String otherwise) {
        int parameters = model.parameters().size();
        int count = failure.kind() == Failure.Kind.NOT_FINITE ? parameters : failure.diagnostics().length;
        for (int k = 0; k < count; k++) {
            if (!Double.isFinite(failure.diagnostics()[k])) {
                return (k < parameters ? "the parameter " : "the definition ")
                        + quoted(suspects(model).get(k));
            }
        }
        return otherwise;
    }

    private static String quoted(String name) {
        return "\"" + name + "\"";
    }
}
