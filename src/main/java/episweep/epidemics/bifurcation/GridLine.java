package episweep.epidemics.bifurcation;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.equilibrium.EndemicSearch;
import episweep.epidemics.equilibrium.EquationForm;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.PointAnalyzer;
import episweep.epidemics.stability.Spectrum;

/** A family of models along one line of the grid, at one value of the continued parameter. One thread uses it. */
final class GridLine {
    final ModelFamily family;
    final ModelAtPoint model;
    final Spectrum spectrum;
    final CharacteristicRoots roots;

    private final PointAnalyzer analyzer;
    private final double[] values;
    private ParameterPoint point;
    private boolean finite;

    /** Begins on the line through these values of the varied names. */
    GridLine(ModelFamily family, double[] values) {
        this.family = family;
        this.values = values.clone();
        model = new ModelAtPoint(family.dynamics);
        spectrum = family.dynamics.newSpectrum();
        analyzer = new PointAnalyzer(family.dynamics);
        roots = new CharacteristicRoots(family.size, spectrum);
        point = family.points.apply(values);
        this.values[family.along] = Double.NaN;
    }

    /** Changes to another line. */
    void select(double[] others) {
        System.arraycopy(others, 0, values, 0, values.length);
        values[family.along] = Double.NaN;
    }

    /** False if the rates are not finite at this value. */
    boolean moveTo(double value) {
        if (value != values[family.along]) {
            values[family.along] = value;
            point = family.points.apply(values);
            finite = model.moveTo(point.parameters(), point.initial());
        }
        return finite;
    }

    /** Moves to a value, and finds all the equilibria there as a run of the sweep would. */
    PointAnalysis analysis(double value) {
        moveTo(value);
        return analyzer.analyse(point.parameters(), point.initial());
    }

    /** Moves to a value, and gives its R0 or NaN. */
    double r0(double value) {
        moveTo(value);
        return analyzer.r0(point.parameters(), point.initial());
    }

    /** The analysis, with what the search along the line needs to know besides. */
    EquilibriaAtValue equilibria(double value, boolean withNearMiss) {
        PointAnalysis analysis = analysis(value);
        double miss = withNearMiss && analysis.complete() ? analyzer.nearMiss() : Double.POSITIVE_INFINITY;
        return new EquilibriaAtValue(value, analysis, EquationForm.at(model), miss, point.fault());
    }

    /** Whether the model has at most one endemic equilibrium at a value, as its form alone shows. */
    boolean isUniqueAt(double value) {
        return moveTo(value) && new EndemicSearch(model, spectrum).isUnique();
    }
}
