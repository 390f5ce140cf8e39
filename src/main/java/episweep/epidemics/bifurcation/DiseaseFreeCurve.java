package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.NextGeneration;
import episweep.epidemics.equilibrium.EquationForm;
import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.regime.PointAnalysis;
import episweep.numerics.continuation.Curve;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.TestValue;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The disease-free equilibria. The analysis defines one for each value, and it need not be an isolated zero (think of
 * the closed SIR model), so this branch is sampled and not continued.
 */
record DiseaseFreeCurve(GridLine line, EquationForm form) implements Curve {
    @Override
    public @Nullable CurvePoint between(CurvePoint a, CurvePoint b, double share) {
        return at(line.equilibria(a.parameter() + share * (b.parameter() - a.parameter()), false));
    }

    /** Null if there is no equilibrium, or its roots were not found. */
    @Nullable
    CurvePoint at(EquilibriaAtValue sample) {
        PointAnalysis analysis = sample.analysis();
        if (analysis.diseaseFree().isEmpty() || !line.moveTo(sample.value())) {
            return null;
        }
        Equilibrium equilibrium = analysis.diseaseFree().get();
        int size = line.family.size;
        double[] position = Arrays.copyOf(equilibrium.state(), size + 1);
        double[] weights = new double[size + 1];
        double[] tangent = new double[size + 1];
        Arrays.fill(weights, Double.POSITIVE_INFINITY);
        position[size] = sample.value();
        weights[size] = line.family.weight(sample.value());
        tangent[size] = weights[size];
        double[] jacobian = line.model.evaluateJacobian(position);
        List<TestValue> tests = new ArrayList<>();
        // R0 is exact to rounding where an eigenvalue of a stiff model is not, but it speaks for all strains at once.
        boolean byR0 = form.strains().size() == 1 && !Double.isNaN(analysis.r0()) && !form.inShares();
        for (BitSet strain : form.strains()) {
            InvasionRate rate = byR0
                    ? new InvasionRate(strain, analysis.r0() - 1, NextGeneration.THRESHOLD_WIDTH)
                    : line.roots.invasion(jacobian, strain, Vectors.indices(strain));
            tests.add(Double.isNaN(rate.value()) ? new InvasionRate(strain, equilibrium.isStable() ? -1 : 1, 0) : rate);
        }
        if (!form.settling().isEmpty()) {
            List<RelativeRoot> roots = line.roots.of(
                    position,
                    line.model.parameters,
                    jacobian,
                    Vectors.indices(form.settling()),
                    line.model.diseaseFreeTotals);
            if (roots == null) {
                return null;
            }
            tests.addAll(roots);
        }
        return new CurvePoint(position, tangent, weights, tests);
    }
}
