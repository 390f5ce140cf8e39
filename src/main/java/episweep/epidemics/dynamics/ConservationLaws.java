package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.infection.Epidemic;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the weighted totals that some rates conserve. They depend on the parameters: births and deaths balance at one
 * point of a sweep and not at the next.
 */
public final class ConservationLaws {
    /** A sum this small beside its terms is rounding error. */
    public static final double CANCELLED = 1e-13;

    private final int size;

    /** The compartments that may have a weight; a total is kept by the last of its members. */
    private final int[] candidates;

    /** The candidates' terms, by monomial. */
    private final List<List<Active>> columns;

    public ConservationLaws(Epidemic epidemic, int[] rows, List<Active> terms) {
        size = epidemic.size;
        BitSet open = FlowStructure.setOf(rows);
        Collection<List<Active>> grouped = byMonomial(terms);
        boolean narrowed = true;
        while (narrowed) {
            narrowed = false;
            for (List<Active> column : grouped) {
                List<Active> left = within(column, open);
                if (!left.isEmpty() && left.stream().allMatch(term -> cannotCancel(term, left.get(0)))) {
                    open.clear(left.get(0).row());
                    narrowed = true;
                }
            }
        }
        candidates = open.stream()
                .boxed()
                .sorted(Comparator.comparing(i -> epidemic.infected.get(i) ? 0 : epidemic.sources.get(i) ? 2 : 1))
                .mapToInt(Integer::intValue)
                .toArray();
        columns = grouped.stream()
                .map(column -> within(column, open))
                .filter(column -> !column.isEmpty())
                .toList();
    }

    public static Collection<List<Active>> byMonomial(List<Active> terms) {
        return terms.stream()
                .collect(Collectors.groupingBy(term -> term.monomial().index(), TreeMap::new, Collectors.toList()))
                .values();
    }

    /** A basis of the conserved totals, by elimination on the matrix of coefficients. */
    public List<ConservedTotal> totals(double[] coefficients) {
        if (candidates.length == 0) {
            return List.of();
        }
        List<ConservedTotal> basis = new ArrayList<>();
        IntStream.of(candidates).forEach(i -> basis.add(new ConservedTotal(i, size)));
        double[] changes = new double[candidates.length];
        for (List<Active> column : columns) {
            int pivot = -1;
            for (int k = basis.size() - 1; k >= 0; k--) {
                changes[k] = change(basis.get(k).weights, column, coefficients);
                pivot = changes[k] == 0 ? pivot : k;
            }
            if (pivot >= 0) {
                for (int k = pivot + 1; k < basis.size(); k++) {
                    if (changes[k] != 0) {
                        basis.get(k).subtract(changes[k] / changes[pivot], basis.get(pivot));
                    }
                }
                basis.remove(pivot);
            }
        }
        return basis;
    }

    /** The coefficient of one monomial in the rate of a weighted total; exactly 0 if its terms cancel. */
    public static double change(double[] weights, List<Active> column, double[] coefficients) {
        double sum = 0;
        double magnitude = 0;
        for (Active term : column) {
            double part = weights[term.row()] * coefficients[term.index()];
            sum += part;
            magnitude += Math.abs(part);
        }
        return Math.abs(sum) <= CANCELLED * magnitude ? 0 : sum;
    }

    private static List<Active> within(List<Active> column, BitSet rows) {
        return column.stream().filter(term -> rows.get(term.row())).toList();
    }

    private static boolean cannotCancel(Active one, Active other) {
        return one.row() == other.row() && one.gain() == other.gain();
    }
}
