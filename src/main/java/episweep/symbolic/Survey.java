package episweep.symbolic;

import episweep.analysis.Analyst;
import episweep.analysis.DiseaseFreeState;
import episweep.analysis.Dynamics;
import episweep.analysis.Epidemic;
import episweep.analysis.Portrait;
import episweep.analysis.Total;
import episweep.sweep.Methods;
import java.util.List;
import java.util.stream.IntStream;

/** The numerical analysis that a sweep would make of this one point. */
record Survey(Setting setting, Dynamics dynamics, Portrait portrait, List<Integer> live, List<Total> totals) {
    static Survey of(Setting setting) {
        Epidemic epidemic = Epidemic.of(setting.model, List.of());
        Dynamics dynamics = new Dynamics(epidemic);
        Analyst analyst = new Analyst(dynamics, Methods.spectra(epidemic).get());
        Portrait portrait = analyst.analyse(setting.start.parameters(), setting.start.initial());
        return new Survey(
                setting,
                dynamics,
                portrait,
                IntStream.of(analyst.live()).boxed().toList(),
                analyst.totals());
    }

    /** A new one, at this point. */
    DiseaseFreeState calm() {
        DiseaseFreeState calm = new DiseaseFreeState(dynamics);
        calm.reproductionNumber(setting.start.parameters(), setting.start.initial());
        return calm;
    }
}
