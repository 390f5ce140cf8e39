package episweep.sweep;

import episweep.analysis.Analyst;
import episweep.analysis.Equilibrium;
import episweep.analysis.Notes;
import episweep.analysis.Outcome;
import episweep.analysis.Portrait;
import episweep.analysis.Regime;
import episweep.solve.Solution;
import episweep.text.Numbers;
import java.util.Arrays;
import java.util.Optional;

/** Fills the columns from {@code r0} to the last {@code endemic_X}. One thread uses it. */
final class Classifier {
    private final Analyst analyst;
    private final Measures measures;
    private final Cycles.Judge cycles;
    private final int[] infected;
    private final int size;

    Classifier(Analyst analyst, Measures measures, Cycles cycles, int[] infected) {
        this.infected = infected;
        this.analyst = analyst;
        this.cycles = cycles.new Judge();
        this.measures = measures;
        size = measures.problem.variables().size();
    }

    /** Analyses a point and judges its run, if there was one. */
    void write(Start start, Optional<Solution> run, Cells cells, Notes notes) {
        if (!start.fault.isEmpty()) {
            cells.skip(2).add(Regime.UNKNOWN.key()).add(Outcome.FAILED.key());
            return;
        }
        Portrait portrait = analyst.analyse(start.parameters, start.initial);
        notes.add(portrait.note());
        cells.add(portrait.r0())
                .add(portrait.initialReproduction())
                .add(portrait.regime().key())
                .add(
                        run.isPresent()
                                ? outcome(portrait, start, run.get(), notes).key()
                                : "");
        Optional<Equilibrium> free = portrait.diseaseFree();
        if (free.isPresent()) {
            cells.add(free.get().stability().key()).add(free.get().growth());
        } else {
            cells.skip(2);
        }
        cells.add(portrait.complete() ? portrait.endemic().size() : Double.NaN);
        Optional<Equilibrium> chief = portrait.complete() ? portrait.chiefEndemic() : Optional.empty();
        if (chief.isPresent()) {
            cells.add(chief.get().stability().key())
                    .add(chief.get().growth())
                    .add(chief.get().frequency());
        } else {
            cells.skip(3);
        }
        writeState(free, cells);
        writeState(chief, cells);
    }

    private Outcome outcome(Portrait portrait, Start start, Solution run, Notes notes) {
        if (run.failure().isPresent()) {
            return Outcome.FAILED;
        }
        Outcome outcome;
        if (measures.isUnsteady()) {
            double late = measures.lateInfection(run);
            outcome = late < start.extinction || late == 0 ? Outcome.DISEASE_FREE : Outcome.PERSISTING;
        } else {
            outcome = analyst.outcome(portrait, start.parameters, start.initial, run.state(), start.extinction);
            double pending = measures.pendingInfection(run);
            if (outcome == Outcome.DISEASE_FREE && pending > 0 && pending >= start.extinction) {
                outcome = Outcome.TRANSIENT;
            }
            if (outcome == Outcome.TRANSIENT && cycles.isCycling(portrait, start, analyst.live())) {
                outcome = Outcome.OSCILLATING;
            }
        }
        boolean vanished =
                !Double.isNaN(run.vanishedAt()) && Arrays.stream(infected).anyMatch(i -> run.state()[i] == 0);
        if (vanished && (outcome == Outcome.TRANSIENT || measures.isUnsteady())) {
            notes.add("the infected fell below 1e-280 at t = " + Numbers.brief(run.vanishedAt())
                    + " and were set to 0, so a later wave is not followed");
        }
        return outcome;
    }

    private void writeState(Optional<Equilibrium> equilibrium, Cells cells) {
        if (equilibrium.isEmpty()) {
            cells.skip(size);
            return;
        }
        for (int i = 0; i < size; i++) {
            cells.add(equilibrium.get().value(i));
        }
    }
}
