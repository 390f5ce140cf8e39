package episweep.epidemics.point;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.Outcome;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.input.text.Numbers;
import episweep.numerics.integrate.Solution;
import java.util.Arrays;

/** Decides the outcome of a run that did not fail, right after the analysis of its point. */
record RunClassifier(PointAnalyzer analyzer, Measurements measurements, OscillationTest oscillation) {
    Outcome outcome(PointAnalysis analysis, ParameterPoint point, Solution run, Notes notes) {
        Outcome outcome;
        if (measurements.isTimeVarying()) {
            double late = measurements.lateInfection(run);
            outcome = late < point.extinction() || late == 0 ? Outcome.DISEASE_FREE : Outcome.PERSISTING;
        } else {
            outcome = analyzer.outcome(analysis, point.parameters(), point.initial(), run.state(), point.extinction());
            double pending = measurements.lateInfection(run);
            if (outcome == Outcome.DISEASE_FREE && pending > 0 && pending >= point.extinction()) {
                outcome = Outcome.TRANSIENT;
            }
            if (outcome == Outcome.TRANSIENT && oscillation.isCycling(analysis, point, analyzer)) {
                outcome = Outcome.OSCILLATING;
            }
        }
        boolean vanished = !Double.isNaN(run.underflowTime())
                && Arrays.stream(analyzer.infected()).anyMatch(i -> run.state()[i] == 0);
        if (vanished && (outcome == Outcome.TRANSIENT || measurements.isTimeVarying())) {
            notes.add("the infected fell below 1e-280 at t = " + Numbers.brief(run.underflowTime())
                    + " and were set to 0, so a later wave is not followed");
        }
        return outcome;
    }
}
