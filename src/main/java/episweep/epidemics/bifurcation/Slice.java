package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.equilibrium.EquilibriumEquations;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.epidemics.stability.Spectrum;
import episweep.numerics.linear.Lu;

/** A family on one grid line, at one value of the continued name, and the working memory of one thread. */
final class Slice {
    final ModelFamily family;
    final EquilibriumEquations equations;
    final Spectrum spectrum;
    final Modes modes;
    final Lu lu;

    private final PointAnalyzer analyst;
    private final double[] values;
    private ParameterPoint start;
    private boolean finite;

    /** Begins on the grid line through these values of the varied names. */
    Slice(ModelFamily family, double[] values) {
        this.family = family;
        this.values = values.clone();
        equations = new EquilibriumEquations(family.dynamics);
        spectrum = family.dynamics.newSpectrum();
        analyst = new PointAnalyzer(family.dynamics);
        modes = new Modes(family.size, spectrum);
        lu = new Lu(family.size + 1);
        start = family.setup.at(values);
        this.values[family.along] = Double.NaN;
    }

    /** Changes to another grid line. */
    void select(double[] others) {
        System.arraycopy(others, 0, values, 0, values.length);
        values[family.along] = Double.NaN;
    }

    /** False if the rates are not finite at this value. */
    boolean moveTo(double value) {
        if (value != values[family.along]) {
            values[family.along] = value;
            start = family.setup.at(values);
            finite = equations.moveTo(start.parameters(), start.initial());
        }
        return finite;
    }

    ParameterPoint start() {
        return start;
    }

    /** By how much the last portrait, which was complete, missed two more equilibria. */
    double nearMiss() {
        return analyst.nearMiss();
    }

    /** Moves to a value, and finds all the equilibria there as a run of the sweep would. */
    PointAnalysis portrait(double value) {
        moveTo(value);
        return analyst.analyse(start.parameters(), start.initial());
    }
}
