package episweep.epidemics.chance;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.Outcome;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Stochastic;
import episweep.input.text.InputException;
import episweep.input.text.Numbers;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.solver.Integrators;
import episweep.numerics.jump.JumpProblem;
import episweep.numerics.jump.SamplePath;
import episweep.numerics.jump.WholeNumbers;
import episweep.numerics.jump.simulation.JumpSimulator;
import episweep.numerics.jump.simulation.JumpSimulator.Launch;
import episweep.numerics.random.SplitMix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * An experiment with chance, compiled into a pure function from a run's number to its {@link Replicate}. Runs count from 0,
 * and the replicates of a point follow one another. Threads may share it.
 */
public final class ReplicateEvaluator {
    /** The runs, spread over the job, from which its cost is judged. */
    private static final int PILOT_RUNS = 16;

    /** An exact job that would keep one core busy for longer gets a warning. */
    private static final double SECONDS_IN_HOUR = 3600;

    /** Vector code is slow until it is compiled. This many steps repay that about as well as one integration does. */
    private static final double STEPS_LIKE_AN_INTEGRATION = 500;

    private final Model model;
    private final Stochastic stochastic;
    private final Parameterization parameterization;
    private final MeanField meanField;
    private final Optional<BranchingProcess> branching;
    private final JumpModel jumpModel;
    private final ReplicateRecording recording;
    private final Optional<JumpSimulator> simulator;
    private final SharedPoints<Origin> origins;

    /** The mean number of steps in an exact run, roughly. */
    private final Lazy<Double> exactSteps = new Lazy<>(this::pilot);

    /**
     * What the replicates of one point share.
     *
     * @param fault why they cannot be run, or ""
     * @param note what is to be said of each of them, besides the notes of the analysis
     */
    private record Origin(
            MeanField.Point given, ParameterPoint point, double outbreakProbability, String fault, String note) {
        boolean hasValues() {
            return Arrays.stream(given.values()).noneMatch(Double::isNaN);
        }
    }

    /** Compiles an experiment. Throws an {@link InputException} if it asks for what a replicate cannot give. */
    public ReplicateEvaluator(Experiment experiment, Stochastic stochastic, MeanField meanField) {
        this.stochastic = stochastic;
        this.meanField = meanField;
        model = experiment.model();
        parameterization = new Parameterization(experiment);
        Optional<CompiledEpidemic> dynamics = meanField.evaluator().flatMap(PointEvaluator::dynamics);
        Optional<Epidemic> epidemic = dynamics.map(CompiledEpidemic::epidemic);
        OdeFormulation formulation = new OdeFormulation(experiment, epidemic);
        jumpModel = new JumpModel(formulation, stochastic.reactionsOf(model));
        recording = new ReplicateRecording(experiment, formulation, dynamics, jumpModel.jumps);
        branching = epidemic.map(known ->
                new BranchingProcess(jumpModel.jumps, known.infected(), model.state(), formulation.parameters));
        JumpProblem problem = new JumpProblem(
                model.state(),
                formulation.parameters,
                jumpModel.jumps,
                formulation.events(),
                recording.recording,
                experiment.time());
        simulator = experiment.time() > 0 || meanField.evaluator().isEmpty()
                ? Optional.of(new JumpSimulator(
                        problem,
                        () -> Integrators.kernel(
                                (long) (exactSteps.get() * (double) runs() / STEPS_LIKE_AN_INTEGRATION))))
                : Optional.empty();
        if (simulator.filter(JumpSimulator::missesGaugeChanges).isPresent()) {
            throw new InputException(
                    stochastic.where(),
                    "with \"stochastic\", r_effective cannot be followed through a run whose rates change smoothly with time",
                    "read it at chosen times, with value or final, or make the rates change in steps");
        }
        origins = new SharedPoints<>(stochastic.replicates(), this::origins);
    }

    /** Refuses an experiment whose initial values are shares at these values of its varied names. */
    public static void refuseShares(Experiment experiment, double[] values, Stochastic stochastic) {
        if (Stochastic.areShares(new Parameterization(experiment).at(values).initial())) {
            throw new InputException(
                    stochastic.where(),
                    "the initial values are shares, and chance needs individuals",
                    Stochastic.GIVE_COUNTS);
        }
    }

    /** Replicates of a model at its own values, to the last of the sampled times, with no analysis. */
    public static ReplicateEvaluator simulating(Model model, Experiment.Sampling sampling, Stochastic stochastic) {
        stochastic.check(model, sampling.readings());
        Experiment experiment = Experiment.of(model, List.of())
                .until(sampling.times().get(sampling.times().size() - 1))
                .with(sampling);
        refuseShares(experiment, new double[0], stochastic);
        return new ReplicateEvaluator(experiment, stochastic, MeanField.NONE);
    }

    public long runs() {
        return meanField.size() * stochastic.replicates();
    }

    /** The fewest runs that should be evaluated together, for speed. */
    public int smallestBlock() {
        return isExact() ? simulator.map(JumpSimulator::lanes).orElse(1) : 1;
    }

    /** Says so if the runs would take hours because they are exact. It makes a few runs in leaps to find out. */
    public Optional<String> slowness() {
        if (!isExact() || simulator.isEmpty()) {
            return Optional.empty();
        }
        double hours = simulator.get().secondsForStep(false) * exactSteps.get() * (double) runs() / SECONDS_IN_HOUR;
        return hours < 1
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "exact simulation needs about %s events for each of %,d runs, which may take %,.0f hours or so of one"
                                + " core; the method leap is far faster where counts are large",
                        Numbers.brief(Double.parseDouble(String.format(Locale.ROOT, "%.1e", exactSteps.get()))),
                        runs(),
                        Math.ceil(hours)));
    }

    /** Some consecutive runs. They are simulated side by side, and none depends on another. */
    public List<Replicate> evaluate(long first, int count) {
        List<Origin> ofRuns = origins.ofRuns(first, count);
        List<Launch> launches = new ArrayList<>(count);
        for (int k = 0; k < count; k++) {
            if (isRun(ofRuns.get(k))) {
                launches.add(launch(ofRuns.get(k).point, first + k));
            }
        }
        Iterator<SamplePath> paths = simulator
                .map(compiled -> isExact() ? compiled.exact(launches) : compiled.leaping(launches))
                .orElse(List.of())
                .iterator();
        List<Replicate> replicates = new ArrayList<>(count);
        for (int k = 0; k < count; k++) {
            Origin origin = ofRuns.get(k);
            replicates.add(replicate(first + k, origin, isRun(origin) ? Optional.of(paths.next()) : Optional.empty()));
        }
        return replicates;
    }

    private boolean isRun(Origin origin) {
        return simulator.isPresent() && origin.fault.isEmpty() && origin.hasValues();
    }

    private boolean isExact() {
        return stochastic.method() == Stochastic.Method.EXACT;
    }

    private Launch launch(ParameterPoint point, long run) {
        return new Launch(point.start(), SplitMix.bits(SplitMix.bits(0, stochastic.seed()), run));
    }

    private double pilot() {
        long count = Math.min(PILOT_RUNS, runs());
        List<Launch> launches = new ArrayList<>();
        for (long k = 0; k < count; k++) {
            long run = (2 * k + 1) * runs() / (2 * count);
            Origin origin = origins.of(run / stochastic.replicates());
            if (isRun(origin)) {
                launches.add(launch(origin.point, run));
            }
        }
        return launches.isEmpty() ? 0 : simulator.orElseThrow().exactSteps(launches);
    }

    private List<Origin> origins(List<Long> indices) {
        return meanField.points().apply(indices).stream().map(this::origin).toList();
    }

    private Origin origin(MeanField.Point given) {
        ParameterPoint point = parameterization.at(given.values());
        Origin bare = new Origin(given, point, Double.NaN, "", "");
        if (!bare.hasValues()) {
            return bare;
        }
        String fault = point.fault().isEmpty() && Stochastic.areShares(point.initial())
                ? "the initial values are shares; " + Stochastic.GIVE_COUNTS
                : point.fault();
        if (!fault.isEmpty()) {
            return new Origin(given, point, Double.NaN, fault, "");
        }
        Notes notes = new Notes();
        Optional<BranchingProcess.Chance> chance = branching.map(process -> process.at(point.start()));
        chance.ifPresent(found -> notes.add(
                found.note().isEmpty() && meanField.evaluator().orElseThrow().changesWithTime()
                        ? "outbreak_probability holds the rates and the counts as they are at t = 0, before any event"
                        : found.note()));
        for (String name : model.infection().infected()) {
            double initial = point.initial()[model.compartmentNames().indexOf(name)];
            if (initial < 1 && !WholeNumbers.isWhole(initial)) {
                notes.add("\"" + name + "\" starts at " + Numbers.brief(initial)
                        + ", which is rounded at random to 0 or 1");
                break;
            }
        }
        return new Origin(
                given, point, chance.map(BranchingProcess.Chance::probability).orElse(Double.NaN), "", notes.text());
    }

    private Replicate replicate(long run, Origin origin, Optional<SamplePath> path) {
        Notes notes = new Notes();
        notes.add(path.flatMap(SamplePath::failure).map(jumpModel::explain).orElse(origin.fault));
        boolean failed = !notes.text().isEmpty();
        Optional<SamplePath> finished = path.filter(unused -> !failed);
        double extinction = finished.map(recording::extinctionTime).orElse(Double.NaN);
        Optional<Outcome> outcome = failed ? Optional.of(Outcome.FAILED) : finished.map(unused -> outcome(extinction));
        Optional<PointResult.RunSummary> summary = finished.map(known -> recording.summary(known, notes));
        notes.add(origin.note);
        PointResult own = new PointResult(
                Optional.empty(),
                outcome,
                summary,
                Optional.empty(),
                path.map(recording::trajectory).orElse(List.of()),
                notes.text());
        return new Replicate(
                run % stochastic.replicates() + 1,
                origin.given.values(),
                origin.given
                        .result()
                        .map(analysed -> origin.hasValues() ? analysed.withRunOf(own) : analysed)
                        .orElse(own),
                origin.outbreakProbability,
                extinction,
                path.map(made -> (double) made.steps() * simulator.orElseThrow().secondsForStep(!isExact()))
                        .orElse(0.0));
    }

    private Outcome outcome(double extinctionTime) {
        if (branching.isEmpty()) {
            return Outcome.FINISHED;
        }
        return Double.isNaN(extinctionTime) ? Outcome.PERSISTING : Outcome.DISEASE_FREE;
    }
}
