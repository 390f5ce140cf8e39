package episweep.epidemics.symbolic.reproduction;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.linear.Lu;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The matrices F and V of van den Driessche and Watmough (2002), at the disease-free equilibrium. */
public final class DiseaseFreeLinearization {
    public final double[] equilibrium;

    final NumericalAnalysis numerical;
    final SymbolicModel model;

    /** F over the infected, row after row. A compartment in its formulas stands for its disease-free value. */
    final List<Expr> newInfections;

    /** V, in the same form as F. */
    final List<Expr> transitions;

    public DiseaseFreeLinearization(NumericalAnalysis numerical, double[] equilibrium) {
        this.numerical = numerical;
        this.equilibrium = equilibrium;
        model = numerical.model;
        Epidemic epidemic = numerical.dynamics.epidemic();
        newInfections = linearize(epidemic.newInfections());
        transitions = linearize(Lists.map(epidemic.transitions(), Expr::negated));
    }

    /** For each spreading compartment, the rate at which one member infects: the column sums of F. */
    public double[] infectiousness() {
        List<double[]> rows = Lists.map(numerical.spreading, i -> row(newInfections, i));
        return IntStream.range(0, rows.size())
                .mapToDouble(j -> rows.stream().mapToDouble(row -> row[j]).sum())
                .toArray();
    }

    /** Factors (V − share·F)ᵀ over the spreading, so that solving for a row r gives r·(V − share·F)⁻¹. */
    public Optional<Lu> factorTransposed(double share) {
        int n = numerical.spreading.size();
        Lu lu = new Lu(n);
        for (int i = 0; i < n; i++) {
            double[] f = row(newInfections, numerical.spreading.get(i));
            double[] v = row(transitions, numerical.spreading.get(i));
            for (int j = 0; j < n; j++) {
                lu.matrix()[j * n + i] = v[j] - share * f[j];
            }
        }
        return lu.factor(n) ? Optional.of(lu) : Optional.empty();
    }

    /** An infected compartment's row of F or V as numbers, in the columns of the spreading. */
    double[] row(List<Expr> matrix, int compartment) {
        int first = numerical.infected.indexOf(compartment) * numerical.infected.size();
        return numerical.spreading.stream()
                .mapToDouble(j -> model.value(matrix.get(first + numerical.infected.indexOf(j)), equilibrium))
                .toArray();
    }

    private List<Expr> linearize(List<Expr> rates) {
        List<Expr> infected = Lists.map(numerical.infected, model.state::get);
        List<Expr> own = Epidemic.withoutDelays(Lists.map(numerical.infected, rates::get));
        Map<Expr, Expr> empty = infected.stream().collect(Collectors.toMap(symbol -> symbol, symbol -> Expr.ZERO));
        return model.substitute(Derivatives.jacobian(own, infected), empty, equilibrium);
    }
}
