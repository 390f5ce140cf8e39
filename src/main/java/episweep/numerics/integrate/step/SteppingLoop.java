package episweep.numerics.integrate.step;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.run.RunState;
import episweep.numerics.integrate.run.RunState.Next;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Takes one run to its end, step by step: explicitly until it turns stiff, and then by {@link Rosenbrock}. */
public final class SteppingLoop {
    /** Higher than in the lanes, because a step costs far more here and a rejection holds up no other run. */
    private static final double SAFETY = 0.95;

    /** Its stiff steps factor a dense matrix, so this many more explicit ones must remain for a change than in the lanes. */
    private static final double DENSE_LU_STEPS = 2500;

    /** The inputs of the {@link StepController}, in its order. */
    private static final List<Expr> INPUTS = Stream.of("error", "memory", "start", "end", "wanted", "stop", "max")
            .map(Expr::symbol)
            .toList();

    /** The next step size and the next memory of the error. */
    private static final Formulas CONTROLLER = compileController();

    private static final Formulas END_OF_STEP =
            new Formulas(List.of(StepController.endOfStep(Expr.TIME, INPUTS.get(0), INPUTS.get(1))), INPUTS, List.of());

    private SteppingLoop() {}

    /**
     * Finishes a run that has begun.
     *
     * @param stiff whether the run is known to be stiff already
     * @param adapter wraps each stepper, as delays need
     */
    public static void finish(RunState run, ErrorNorm norm, boolean stiff, UnaryOperator<Stepper> adapter) {
        Stepper stepper = adapter.apply(stiff ? new Rosenbrock(run, norm) : new Tsitouras(run, norm));
        int nextCheck = stiff ? Integer.MAX_VALUE : Stiffness.STEPS_BETWEEN_CHECKS;
        double[] decision = {run.stepSize, StepController.FIRST_MEMORY};
        double[] crests = run.state.clone();
        ErrorNorm.OfRun tolerances = norm.of(run);
        while (run.canContinue()) {
            double end = END_OF_STEP.evaluate(run.time, new double[] {run.trialStep(), run.stop}, run.parameters)[0];
            double squaredError = stepper.attempt(end);
            double[] inputs = {squaredError, decision[1], run.time, end, run.stepSize, run.stop, run.maxStep};
            CONTROLLER.evaluate(0, inputs, run.parameters, decision);
            run.stepSize = decision[0];

            run.steps++;
            if (squaredError <= 1) {
                countTroughs(run, stepper.step(), crests, tolerances);
            }
            Next next = squaredError <= 1 ? run.advance(stepper.step()) : Next.RESTART;
            if (next == Next.DONE) {
                return;
            } else if (next == Next.CONTINUE) {
                stepper.continueFromEnd();
            }
            if (run.steps >= nextCheck) {
                boolean turnsStiff =
                        Stiffness.limitsSteps(run, Stiffness.stepsWorthSaving(run.system) + DENSE_LU_STEPS);
                nextCheck = turnsStiff ? Integer.MAX_VALUE : run.steps + Stiffness.STEPS_BETWEEN_CHECKS;
                stepper = turnsStiff ? adapter.apply(new Rosenbrock(run, norm)) : stepper;
            }
        }
    }

    /** A variable's crest is its value when it was last seen rising. If it next rises from well below that, it had a trough. */
    private static void countTroughs(RunState run, DenseOutput step, double[] crests, ErrorNorm.OfRun norm) {
        for (int i = 0; i < run.troughs.length; i++) {
            if (step.startChange(i) > 0) {
                double fall = crests[i] - step.from[i];
                run.troughs[i] += fall > 0 && fall > run.system.troughDepth * norm.tolerances(step)[i] ? 1 : 0;
                crests[i] = step.from[i];
            }
        }
    }

    private static Formulas compileController() {
        Iterator<Expr> input = INPUTS.iterator();
        StepController controller = new StepController(
                input.next(), input.next(), input.next(), input.next(), input.next(), input.next(), input.next());
        return new Formulas(List.of(controller.nextStepSize(SAFETY), controller.nextErrorMemory()), INPUTS, List.of());
    }
}
