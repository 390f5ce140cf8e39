package episweep.epidemics.measure;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.input.expression.Expr;
import episweep.input.model.BuiltInName;
import episweep.input.model.Model;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Watcher;
import episweep.numerics.integrate.Watcher.Watch;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/** Makes the watches for a model's runs. Their formulas may use {@code r_effective}. */
public record Watches(Model model, Lazy<CompiledEpidemic> dynamics, double relativeTolerance) {
    /** A watcher of some formulas, as one of their parts. */
    private record OfParts(Readout.Reader reader, Watcher watcher) implements Watcher {
        @Override
        public double watchesFrom() {
            return watcher.watchesFrom();
        }

        @Override
        public void visit(double time, double[] parts) {
            watcher.visit(time, reader.values(time, parts, 0));
        }

        @Override
        public void follow(double start, double end, DoubleFunction<double[]> parts) {
            watcher.follow(start, end, time -> reader.values(time, parts.apply(time), 0));
        }

        @Override
        public Finding finding() {
            return watcher.finding();
        }
    }

    /** Infinity if the condition never holds. */
    public Watch firstTime(Expr condition) {
        Expr written = model.inline(condition);
        Watch watch = watch(FirstTime.formulas(written), () -> new FirstTime(relativeTolerance));
        return BuiltInName.R_EFFECTIVE.isIn(List.of(written), model)
                ? watch
                : new Watch(watch.formulas(), FirstTime.triggers(written), watch.watcher());
    }

    public Watch valueAt(Expr formula, Expr time) {
        return watch(List.of(formula, time), ValueAtTime::new);
    }

    public Watch peak(Expr formula) {
        return watch(List.of(formula), () -> new Maximum(false));
    }

    public Watch peakTime(Expr formula) {
        return watch(List.of(formula), () -> new Maximum(true));
    }

    /** The integral up to each of these times, from the one before or from 0. */
    public Watch integrals(Expr formula, List<Double> ends) {
        return watch(List.of(formula), () -> new Quadrature(ends, relativeTolerance));
    }

    public Readout readout(List<Expr> formulas) {
        return new Readout(formulas, model, dynamics);
    }

    private Watch watch(List<Expr> formulas, Supplier<Watcher> watcher) {
        Readout readout = readout(formulas);
        return new Watch(readout.parts, List.of(), () -> new OfParts(readout.newReader(), watcher.get()));
    }
}
