package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Term;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The coefficients of an epidemic's terms, followed by those of its new infections. That of an infection is there three
 * times, as a loss, a gain and a new infection, and is compiled once. Threads may share it.
 */
final class TermCoefficients {
    private final Formulas distinct;

    /** For each coefficient, its place among the distinct ones, which is never after its own. */
    private final int[] sources;

    private final boolean[] negated;

    TermCoefficients(Epidemic epidemic, List<Expr> parameters) {
        List<Term> terms = new ArrayList<>(epidemic.terms);
        terms.addAll(epidemic.infections);
        sources = new int[terms.size()];
        negated = new boolean[terms.size()];
        Map<Expr, Integer> places = new LinkedHashMap<>();
        for (int k = 0; k < sources.length; k++) {
            Expr coefficient = terms.get(k).coefficient();
            negated[k] = coefficient.op() == Op.NEGATE;
            sources[k] = places.computeIfAbsent(negated[k] ? coefficient.arg(0) : coefficient, key -> places.size());
        }
        distinct = new Formulas(List.copyOf(places.keySet()), List.of(), parameters);
    }

    int size() {
        return sources.length;
    }

    void evaluate(double[] parameters, double[] values) {
        distinct.evaluate(0, parameters, parameters, values);
        for (int k = sources.length - 1; k >= 0; k--) {
            values[k] = negated[k] ? -values[sources[k]] : values[sources[k]];
        }
    }
}
