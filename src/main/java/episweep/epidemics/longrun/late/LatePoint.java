package episweep.epidemics.longrun.late;

/**
 * A model after its last change, at one point.
 *
 * @param parameters those of the model, and then the absolute tolerance
 * @param state the compartments at the time {@code phase}
 * @param period of the forcing, or 0 if there is none
 * @param phase a time within the first period, at which no event fires
 */
@SuppressWarnings("ArrayRecordComponent") // Points are never compared.
public record LatePoint(LateModel model, double[] parameters, double[] state, double period, double phase) {
    public boolean isPeriodic() {
        return period > 0;
    }

    LatePoint from(double[] other) {
        return new LatePoint(model, parameters, other, period, phase);
    }
}
