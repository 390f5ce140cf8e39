package episweep.numerics.integrate.lanes;

import static episweep.numerics.integrate.lanes.LaneRows.LAST;
import static episweep.numerics.integrate.lanes.LaneRows.fma;

import episweep.input.expression.Expr;
import episweep.numerics.compile.Kernel;
import episweep.numerics.compile.LaneProgram.Assignment;
import episweep.numerics.integrate.run.CompiledProblem;
import episweep.numerics.integrate.step.Tsitouras;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The stages of {@link Tsitouras} in lanes. */
record TsitourasLanes(LaneRows rows) implements LaneMethod {
    static LaneStep step(CompiledProblem system, Kernel kernel) {
        LaneRows rows = new LaneRows(system, kernel, 0);
        return new LaneStep(rows, new TsitourasLanes(rows));
    }

    @Override
    public double[] nodes() {
        return Tsitouras.NODES;
    }

    @Override
    public List<Pass> passes() {
        List<Expr> values = rows.rates();
        List<Assignment> rates = IntStream.range(0, values.size())
                .mapToObj(i -> rows.memory.shifted(rows.slopeOf(i, 0)).set(values.get(i)))
                .toList();
        // The inner stages are needed only of the variables that some rate reads.
        Set<Expr> read = Set.copyOf(Expr.postOrder(rows.system.rateFormulas));
        int inner = rows.system.variables;
        while (inner > 1 && !read.contains(rows.system.symbols.get(inner - 1))) {
            inner--;
        }
        List<Pass> passes = new ArrayList<>();
        for (int s = 1; s <= LAST; s++) {
            passes.add(new Pass(stage(s), 0, s == 1 || s == LAST ? values.size() : inner));
            passes.add(new Pass(rates, s, 0));
        }
        return passes;
    }

    private List<Assignment> stage(int s) {
        Expr length = rows.length.symbol();
        if (s == 1) {
            Expr from = rows.ifAccepted(rows.trial(), rows.value());
            Expr slope = rows.ifAccepted(rows.slope(LAST), rows.slope(0));
            return List.of(
                    rows.value().set(from),
                    rows.slope(0).set(slope),
                    rows.trial().set(fma(length.times(Tsitouras.WEIGHTS[1][0]), slope, from)));
        }
        Assignment stage = rows.trial()
                .set(fma(
                        length,
                        rows.combination(Tsitouras.WEIGHTS[s]),
                        rows.value().symbol()));
        // The row of slope 1 takes the error so far, while the slopes are at hand.
        return s < LAST
                ? List.of(stage)
                : List.of(stage, rows.slope(1).set(rows.combination(Arrays.copyOf(Tsitouras.ERROR, LAST))));
    }

    @Override
    public Expr errorRate() {
        return fma(
                rows.slope(LAST).symbol(),
                Expr.constant(Tsitouras.ERROR[LAST]),
                rows.slope(1).symbol());
    }

    /** The error so far has taken the place of slope 1, and stands in for it with the help of the others. */
    @Override
    public double[] denseWeights() {
        double ofError = Tsitouras.DENSE[1] / Tsitouras.ERROR[1];
        double[] weights = Tsitouras.DENSE.clone();
        for (int s = 0; s < LAST; s++) {
            weights[s] = s == 1 ? ofError : weights[s] - ofError * Tsitouras.ERROR[s];
        }
        return weights;
    }

    @Override
    public boolean hasKinks() {
        return false;
    }
}
