package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ConservationLaws;
import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.dynamics.DelayedFlows;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.equilibrium.EndemicSearch.Result;
import episweep.input.text.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the analysis of a point must do differently where a conserved total has members in {@link DelayedFlows}. */
public record FixedPeriods(ModelAtPoint point) {
    /**
     * The initial values once the history's infected have had all their effects, as when they have lost their
     * immunity. The values as they are if that would overdraw a compartment, or if nothing comes back.
     */
    double[] released() {
        if (!ConservedTotal.anyDelayed(point.totals) || point.structure.settling.length == 0) {
            return point.initial;
        }
        double[] balance = balance();
        for (int i = 0; i < point.size; i++) {
            if (balance[i] < 0 && !point.signed[i]) {
                return point.initial;
            }
        }
        return balance;
    }

    /** Searches as {@link EndemicSearch#search} does, and says too where the totals leave the answer in doubt. */
    public Result search(EndemicSearch search, EndemicSearch.DiseaseFree diseaseFree, double @Nullable [] runEnd) {
        if (!ConservedTotal.anyDelayed(point.totals)
                || (point.structure.strains.isEmpty() && point.structure.importing.isEmpty())) {
            return search.search(diseaseFree, runEnd);
        }
        double[] balance = balance();
        for (ConservedTotal total : point.totals) {
            if (Double.isNaN(total.of(point.initial))) {
                return unknown("where the model comes to rest depends on its whole course: a delayed flow to or from "
                        + quoted(total.keeper) + " mixes values of different times");
            } else if (point.epidemic.infected.get(total.keeper) && total.of(point.initial) != 0) {
                return unknown(mismatch(total.keeper, balance));
            }
        }
        // An overdrawn compartment is negative beside a trace of infection, and may well be positive at the end.
        boolean[] signed = point.signed.clone();
        int culprit = -1;
        for (int i = 0; i < point.size; i++) {
            culprit = balance[i] < 0 && !signed[i] ? i : culprit;
            point.signed[i] |= balance[i] < 0;
        }
        Result result = search.search(diseaseFree, runEnd);
        System.arraycopy(signed, 0, point.signed, 0, signed.length);
        List<Equilibrium> found = result.equilibria().stream()
                .filter(equilibrium -> !isNegative(equilibrium.state()))
                .toList();
        double r0 = diseaseFree.r0();
        boolean agrees =
                r0 > 1 + NextGeneration.THRESHOLD_WIDTH ? !found.isEmpty() : !(r0 <= 1) || found.size() % 2 == 0;
        String doubt = result.doubt();
        if (doubt.isEmpty() && !(agrees && found.size() == result.equilibria().size())) {
            doubt = culprit >= 0
                    ? mismatch(culprit, balance)
                    : "the initial values do not fit the history, which moves the threshold to the other side of r0";
        }
        return new Result(found, doubt, result.burnsOut());
    }

    private static Result unknown(String doubt) {
        return new Result(List.of(), doubt, false);
    }

    /** The value at rest of a compartment that no rate depends on: NaN, unless it holds just what is in transit. */
    public double held(int compartment, double[] state) {
        if (point.dynamics.delayedFlows.isEmpty()) {
            return Double.NaN;
        }
        List<ConservedTotal> alone = new ConservationLaws(
                        point.epidemic, new int[] {compartment}, point.structure.everyTerm)
                .totals(point.coefficients);
        point.dynamics.delayedFlows.get().amend(alone, false, point.parameters, point.coefficients);
        double value = ConservedTotal.anyDelayed(alone)
                ? state[compartment]
                        + alone.get(0).of(point.initial)
                        - alone.get(0).of(state)
                : Double.NaN;
        return value < 0 && !point.signed[compartment] ? Double.NaN : value;
    }

    private boolean isNegative(double[] state) {
        for (int i : point.structure.live) {
            if (state[i] < -ModelAtPoint.NEGLIGIBLE * point.scale(state) && !point.signed[i]) {
                return true;
            }
        }
        return false;
    }

    /** Each initial value, plus what the history's infected have yet to give it or take from it. */
    private double[] balance() {
        DelayedFlows transit = point.dynamics.delayedFlows.orElseThrow();
        double[] balance = transit.pending(point.initial, point.parameters);
        double[] anyway = transit.pending(point.withoutInfected(point.initial), point.parameters);
        for (int i = 0; i < point.size; i++) {
            double sum = point.initial[i] + (balance[i] - anyway[i]);
            balance[i] = Math.abs(sum) <= ConservationLaws.CANCELLED * Math.abs(point.initial[i]) ? 0 : sum;
        }
        return balance;
    }

    private String mismatch(int compartment, double[] balance) {
        return "the history puts " + Numbers.brief(point.initial[compartment] - balance[compartment]) + " into "
                + quoted(compartment) + ", which starts with " + Numbers.brief(point.initial[compartment]);
    }

    private String quoted(int compartment) {
        return "\"" + point.epidemic.name(compartment) + "\"";
    }
}
