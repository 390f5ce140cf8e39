package episweep.numerics.integrate.run;

import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.DenseOutput;
import episweep.numerics.integrate.Watcher;
import java.util.Arrays;
import java.util.List;

/** Shows one run to its problem's {@link Watcher}s, each for as long as it needs. */
final class Watchers {
    private final RunState run;
    private final List<Formulas> formulas;
    private final Watcher[] watchers;

    Watchers(RunState run) {
        this.run = run;
        formulas = run.system.watched;
        List<Watcher.Watch> watches = run.system.problem.observables().watches();
        watchers = new Watcher[watches.size()];
        Arrays.setAll(watchers, k -> watches.get(k).watcher().get());
    }

    /** The time from which any of them needs every step, and not only those that its triggers flag. */
    double watchFrom() {
        double first = Double.POSITIVE_INFINITY;
        for (int k = 0; k < watchers.length; k++) {
            first = run.system.triggered[k] ? first : Math.min(first, watchers[k].watchesFrom());
        }
        return first;
    }

    void visit() {
        for (int k = 0; k < watchers.length; k++) {
            if (watchers[k].watchesFrom() < Double.POSITIVE_INFINITY) {
                watchers[k].visit(run.time, formulas.get(k).evaluate(run.time, run.state, run.parameters));
            }
        }
    }

    void follow(DenseOutput step, double until) {
        for (int k = 0; k < watchers.length; k++) {
            if (watchers[k].watchesFrom() <= until && until > step.start) {
                Formulas own = formulas.get(k);
                watchers[k].follow(
                        step.start, until, at -> own.evaluate(at, run.stateWithin(step, at), run.parameters));
            }
        }
    }

    List<Watcher.Finding> findings() {
        return watchers.length == 0
                ? List.of()
                : Arrays.stream(watchers).map(Watcher::finding).toList();
    }
}
