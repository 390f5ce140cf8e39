package episweep.epidemics.longrun.late;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.equilibrium.DiseaseFreeSolver;
import episweep.epidemics.longrun.late.Prelude.End;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleFunction;

/** Takes points past their model's last change. Its methods throw {@link Undecided} if there is none. One thread uses it. */
public final class LatePointFinder {
    /** A gradual change is over, for an R0, when this share of it is left. */
    private static final double REMAINDER = 1e-11;

    /** A run needs only to be in the right basin by then. */
    private static final double REMAINDER_FOR_RUN = 1e-4;

    /** A period is taken to start this share of it after a pulse: soon, and at no round time that another may have. */
    private static final double AFTER_PULSE = 0.00381966;

    /** Events may put off the last change this often, by setting the times of others. */
    private static final int MOST_POSTPONEMENTS = 8;

    /** A parameter that events set may take this many of their periods to come round, as one that is toggled takes two. */
    private static final int MOST_PERIODS = 12;

    private static final double SAME_VALUE = 1e-12;

    private final LateModels models;
    private final Map<LateModel, ModelAtPoint> structures = new HashMap<>();
    private final Map<LateModel, PointAnalyzer> analyzers = new HashMap<>();

    /** How a model behaves once its events have left it these parameters, by this time. */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    private record Settled(LateBehaviour behaviour, double[] parameters, double time, double[] state) {}

    public LatePointFinder(LateModels models) {
        this.models = models;
    }

    /** The late model, with a state that leads to its disease-free state. */
    public LatePoint forThreshold(ParameterPoint point) {
        LateBehaviour first = new LateBehaviour(models.dependence, point.parameters());
        Settled settled = new Settled(first, point.parameters(), Double.NaN, point.initial());
        if (models.dependence.events.stream().anyMatch(event -> event.feedback() && mayStop(event, first))) {
            settled = settle(first, models.time, end -> prelude().whole(point, end, 1));
        } else if (!models.written.targets.isEmpty() && !first.hasFeedback()) {
            settled = settle(first, 0, end -> prelude().timetable(point, end));
        }
        if (settled.behaviour.hasFeedback()) {
            throw new Undecided("an event that depends on the compartments may fire again");
        }
        LatePoint late = latePoint(point, settled).from(point.initial());
        return late.from(inheritedState(point, late, settled));
    }

    /** The late model with the state of the run itself, as soon as its last change is over. */
    public LatePoint forRun(ParameterPoint point, double toleranceFactor) {
        LateBehaviour first = new LateBehaviour(models.dependence, point.parameters());
        if (first.isSameFromStart()) {
            LatePoint late = latePoint(point, new Settled(first, point.parameters(), 0, point.initial()));
            return new LatePoint(late.model(), late.parameters(), late.state(), late.period(), 0);
        } else if (models.hasDelays) {
            throw new Undecided("none is sought in a model that has delays, and events or changes with time");
        }
        boolean latches =
                models.dependence.events.stream().anyMatch(event -> event.feedback() && mayStop(event, first));
        double time = Math.max(latches ? models.time : 0, first.period);
        return latePoint(point, settle(first, time, end -> prelude().whole(point, end, toleranceFactor)));
    }

    /** How many of the formulas vanish or grow with time. The limits can jump where that number changes. */
    public long trends(ParameterPoint point) {
        return new LateBehaviour(models.dependence, point.parameters()).trends();
    }

    /** The structure of a late point. It is moved by the next call. */
    public ModelAtPoint structure(LatePoint late) {
        ModelAtPoint structure = structures.computeIfAbsent(late.model(), model -> new ModelAtPoint(model.dynamics));
        if (!structure.moveTo(late.parameters(), late.state())) {
            throw new Undecided("the last rates are not finite");
        }
        return structure;
    }

    public PointAnalyzer analyzer(LateModel model) {
        return analyzers.computeIfAbsent(model, unused -> new PointAnalyzer(model.dynamics));
    }

    private Prelude prelude() {
        return models.prelude.get();
    }

    /** Whether an event is over in the end, or has a condition that some event may switch off for good. */
    private boolean mayStop(TimeDependence.PlacedEvent placed, LateBehaviour behaviour) {
        return !behaviour.repeating.get(models.dependence.events.indexOf(placed))
                || (placed.event().trigger() instanceof Model.When when
                        && when.condition().contains(models.written.targets::contains));
    }

    /** Runs ever further, until the parameters that the events leave put no change beyond the end of the run. */
    private Settled settle(LateBehaviour first, double earliest, DoubleFunction<End> run) {
        double time = after(first, earliest, REMAINDER_FOR_RUN);
        for (int round = 0; round < MOST_POSTPONEMENTS; round++) {
            End end = run.apply(time);
            LateBehaviour behaviour = new LateBehaviour(models.dependence, end.parameters());
            double needed = after(behaviour, time / 2, REMAINDER_FOR_RUN);
            if (needed <= time && (!(behaviour.period > 0) || isInPhase(behaviour, time))) {
                return new Settled(behaviour, end.parameters(), time, end.state());
            }
            time = after(behaviour, time, REMAINDER_FOR_RUN);
        }
        throw new Undecided("its events keep putting off the last change");
    }

    /** The start of a period after the last change; or without a period a power of two, which scales all times exactly. */
    private static double after(LateBehaviour behaviour, double earliest, double remainder) {
        double last = behaviour.lastChange(remainder);
        if (behaviour.period > 0) {
            double time = Math.max(earliest, behaviour.pulsed.isEmpty() ? last : last + behaviour.period);
            double phase = phase(behaviour);
            return phase + behaviour.period * Math.ceil((time - phase) / behaviour.period);
        }
        double time = Math.max(earliest, last);
        return time == 0 ? 1 : Math.scalb(1.0, Math.getExponent(Math.nextDown(time) * (1 + AFTER_PULSE)) + 1);
    }

    private static double phase(LateBehaviour behaviour) {
        return Op.MOD.apply(behaviour.anchor() + AFTER_PULSE * behaviour.period, behaviour.period, 0);
    }

    private static boolean isInPhase(LateBehaviour behaviour, double time) {
        double periods = (time - phase(behaviour)) / behaviour.period;
        return Math.abs(periods - Math.rint(periods)) <= SAME_VALUE * (1 + periods);
    }

    private LatePoint latePoint(ParameterPoint point, Settled settled) {
        LateBehaviour behaviour = settled.behaviour;
        LateModel model = models.of(behaviour.shape());
        double[] parameters = model.parameters(settled.parameters, behaviour.addedParameters());
        if (behaviour.period == 0) {
            return new LatePoint(model, parameters, settled.state, 0, 0);
        }
        double period = behaviour.period * periodsToComeRound(point, settled);
        return new LatePoint(model, parameters, settled.state, period, phase(behaviour));
    }

    private int periodsToComeRound(ParameterPoint point, Settled settled) {
        BitSet pulsed = settled.behaviour.pulsed;
        if (pulsed.isEmpty() || settled.behaviour.hasFeedback()) {
            return 1;
        }
        double[] before = prelude().timetable(point, settled.time).parameters();
        for (int periods = 1; periods <= MOST_PERIODS; periods++) {
            double[] after = prelude()
                    .timetable(point, settled.time + periods * settled.behaviour.period)
                    .parameters();
            if (pulsed.stream().allMatch(k -> Math.abs(after[k] - before[k]) <= SAME_VALUE * Math.abs(before[k]))) {
                return periods;
            }
        }
        throw new Undecided("a repeating event keeps changing a parameter, a trend without end");
    }

    /**
     * Most late models forget where they started. A closed population does not: it keeps the totals that the changes
     * left it, and where nobody turns susceptible anew, it keeps the susceptibles that the changes alone would leave.
     */
    private double[] inheritedState(ParameterPoint point, LatePoint late, Settled settled) {
        ModelAtPoint model = structure(late);
        boolean renewed = model.structure.populations.unrenewed.isEmpty();
        int totals = model.isInShares() ? 0 : model.totals.size();
        boolean forgets = renewed && model.diseaseFreeTotals.isEmpty() && model.structure.settlesLinearly;
        if (forgets && !late.isPeriodic()) {
            return point.initial();
        }
        double[] healthy = new DiseaseFreeSolver(model).start();
        boolean totalsChanged = renewed && totals > 0 && mayChangeTotals(model, late, settled.behaviour, totals);
        if (!totalsChanged && !prelude().movesUninfected) {
            return point.initial();
        } else if (!forgets && late.model().epidemic().hasDelays()) {
            throw new Undecided("with delays, the totals that the changes leave to a closed population are not known");
        }
        double end = after(settled.behaviour, Double.isNaN(settled.time) ? 0 : settled.time, forgets ? 1 : REMAINDER);
        return totalsChanged
                ? prelude().whole(point, end, 1).state()
                : prelude().withoutInfection(point, healthy, end).state();
    }

    private boolean mayChangeTotals(ModelAtPoint model, LatePoint late, LateBehaviour behaviour, int totals) {
        BitSet targets = new BitSet();
        for (int e = 0; e < models.dependence.events.size(); e++) {
            TimeDependence.PlacedEvent placed = models.dependence.events.get(e);
            if (!behaviour.repeating.get(e) && placed.targets().cardinality() < placed.values().length) {
                return true;
            }
            targets.or(placed.targets());
        }
        model.moveTo(late.model().earlier(late.parameters(), targets), late.state());
        return model.isInShares() || model.totals.size() != totals;
    }
}
