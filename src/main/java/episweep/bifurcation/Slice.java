package episweep.bifurcation;

import episweep.analysis.Analyst;
import episweep.analysis.Portrait;
import episweep.analysis.RestEquations;
import episweep.analysis.Spectrum;
import episweep.linear.Lu;
import episweep.sweep.Start;

/** A family on one grid line, at one value of the continued name, and the working memory of one thread. */
final class Slice {
    final Family family;
    final RestEquations equations;
    final Spectrum spectrum;
    final Modes modes;
    final Lu lu;

    private final Analyst analyst;
    private final double[] values;
    private Start start;
    private boolean finite;

    /** Begins on the grid line through these values of the varied names. */
    Slice(Family family, double[] values) {
        this.family = family;
        this.values = values.clone();
        equations = new RestEquations(family.dynamics);
        spectrum = family.spectra.get();
        analyst = new Analyst(family.dynamics, spectrum);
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

    Start start() {
        return start;
    }

    /** By how much the last portrait, which was complete, missed two more equilibria. */
    double nearMiss() {
        return analyst.nearMiss();
    }

    /** Moves to a value, and finds all the equilibria there as a run of the sweep would. */
    Portrait portrait(double value) {
        moveTo(value);
        return analyst.analyse(start.parameters(), start.initial());
    }
}
