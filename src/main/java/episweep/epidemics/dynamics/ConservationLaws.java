package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.infection.Epidemic;
import episweep.numerics.linear.StrongComponents;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Finds the weighted totals that some rates conserve. They depend on the parameters: births and deaths balance at one
 * point of a sweep and not at the next.
 */
public final class ConservationLaws {
    /** A sum this small beside its terms is rounding error. */
    public static final double CANCELLED = 1e-13;

    /** A difference below this share of its terms, such as (1 − p)·μ − μ for a tiny p, has too few digits to divide by. */
    private static final double WELL_CONDITIONED = 0.01;

    private final int size;

    /** The compartments that may have a weight; a total is kept by the last of its members. */
    private final int[] candidates;

    /** The candidates, in groups between which nobody moves. Each is cut into classes that must share one weight. */
    private final List<List<int[]>> groups;

    /** The candidates' terms, by monomial, but for the transfers within a class, which change no such total. */
    private final List<List<Active>> columns = new ArrayList<>();

    public ConservationLaws(Epidemic epidemic, int[] rows, List<Active> terms) {
        size = epidemic.size;
        BitSet open = Vectors.setOf(rows);
        Collection<List<Active>> grouped = CommonDenominators.byMonomial(
                epidemic, terms, open.intersects(epidemic.infected) ? new BitSet() : epidemic.infected);
        boolean narrowed = true;
        while (narrowed) {
            narrowed = false;
            for (List<Active> column : grouped) {
                List<Active> left = within(column, open);
                if (!left.isEmpty() && cannotCancel(left)) {
                    open.clear(left.get(0).row());
                    narrowed = true;
                }
            }
        }
        candidates = open.stream()
                .boxed()
                .sorted(Comparator.comparing(i -> epidemic.infected.get(i) ? 0 : epidemic.susceptibles.get(i) ? 2 : 1))
                .mapToInt(Integer::intValue)
                .toArray();
        List<BitSet> links = epidemic.noEdges();
        for (Active term : within(terms, open)) {
            int origin = term.term().origin();
            if (origin >= 0 && open.get(origin)) {
                links.get(origin).set(term.row());
                links.get(term.row()).set(origin);
            }
        }
        List<int[]> linked = StrongComponents.of(links).stream()
                .filter(group -> open.get(group[0]))
                .toList();
        int[] groupOf = new int[size];
        for (int g = 0; g < linked.size(); g++) {
            for (int member : linked.get(g)) {
                groupOf[member] = g;
            }
        }
        List<BitSet> transfers = epidemic.noEdges();
        for (List<Active> whole : grouped) {
            List<Active> column = within(whole, open);
            if (isTransfer(column)
                    && groupOf[column.get(0).row()] == groupOf[column.get(1).row()]) {
                transfers.get(column.get(0).row()).set(column.get(1).row());
                transfers.get(column.get(1).row()).set(column.get(0).row());
            } else if (!column.isEmpty()) {
                columns.add(column);
            }
        }
        groups = List.copyOf(StrongComponents.of(transfers).stream()
                .filter(members -> open.get(members[0]))
                .collect(Collectors.groupingBy(members -> groupOf[members[0]], TreeMap::new, Collectors.toList()))
                .values());
    }

    /** Whether a monomial only moves people from one compartment to another, whatever the parameters. */
    private static boolean isTransfer(List<Active> column) {
        return column.size() == 2
                && column.get(0)
                        .term()
                        .coefficient()
                        .negated()
                        .equals(column.get(1).term().coefficient());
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
        List<double[]> plain = new ArrayList<>();
        List<double[]> basis = new ArrayList<>();
        for (List<int[]> group : groups) {
            // A plain sum is tried first, since elimination along a chain of weak links would lose it in rounding.
            double[] sum = indicator(group);
            boolean conserved = columns.stream().allMatch(column -> change(sum, column, coefficients) == 0);
            if (conserved) {
                plain.add(sum);
            }
            for (int k = conserved ? 1 : 0; k < group.size(); k++) {
                basis.add(indicator(group.subList(k, k + 1)));
            }
        }
        List<List<Active>> deferred = new ArrayList<>(0);
        for (List<Active> column : columns) {
            if (!eliminate(basis, column, coefficients, WELL_CONDITIONED)) {
                deferred.add(column);
            }
        }
        deferred.forEach(column -> eliminate(basis, column, coefficients, 0));
        basis.addAll(plain);
        return withKeepers(basis);
    }

    private double[] indicator(List<int[]> classes) {
        double[] weights = new double[size];
        for (int[] members : classes) {
            for (int i : members) {
                weights[i] = 1;
            }
        }
        return weights;
    }

    /**
     * Narrows the basis to the totals that one monomial does not change. False, with nothing done, if that would rest on a
     * difference that has kept less than {@code least} of its terms.
     */
    private static boolean eliminate(List<double[]> basis, List<Active> column, double[] coefficients, double least) {
        double[] changes = new double[basis.size()];
        int pivot = -1;
        for (int k = 0; k < changes.length; k++) {
            changes[k] = change(basis.get(k), column, coefficients, CANCELLED);
            if (changes[k] != 0 && change(basis.get(k), column, coefficients, least) == 0) {
                return false;
            }
            pivot = Math.abs(changes[k]) > (pivot < 0 ? 0 : Math.abs(changes[pivot])) ? k : pivot;
        }
        if (pivot >= 0) {
            for (int k = 0; k < changes.length; k++) {
                if (k != pivot && changes[k] != 0) {
                    subtract(basis.get(k), changes[k] / changes[pivot], basis.get(pivot));
                }
            }
            basis.remove(pivot);
        }
        return true;
    }

    /** Brings the basis to reduced echelon form, so that each total has a member of weight 1 that is in no other. */
    private List<ConservedTotal> withKeepers(List<double[]> basis) {
        List<double[]> open = new ArrayList<>(basis);
        List<ConservedTotal> totals = new ArrayList<>();
        for (int k = candidates.length - 1; k >= 0 && !open.isEmpty(); k--) {
            int keeper = candidates[k];
            double[] weights = Collections.max(open, Comparator.comparingDouble(total -> Math.abs(total[keeper])));
            double unit = weights[keeper];
            if (unit != 0) {
                open.remove(weights);
                Arrays.setAll(weights, i -> weights[i] / unit);
                for (double[] other : basis) {
                    if (other != weights && other[keeper] != 0) {
                        subtract(other, other[keeper], weights);
                    }
                }
                totals.add(0, new ConservedTotal(keeper, weights));
            }
        }
        for (double[] weights : basis) {
            Arrays.setAll(
                    weights,
                    i -> Math.abs(weights[i] - Math.rint(weights[i])) < CANCELLED * Math.abs(weights[i])
                            ? Math.rint(weights[i])
                            : weights[i]);
        }
        return totals;
    }

    private static void subtract(double[] total, double factor, double[] pivot) {
        for (int i = 0; i < total.length; i++) {
            double part = factor * pivot[i];
            double left = total[i] - part;
            total[i] = Math.abs(left) <= CANCELLED * Math.abs(part) ? 0 : left;
        }
    }

    /** The coefficient of one monomial in the rate of a weighted total; exactly 0 if its terms cancel. */
    public static double change(double[] weights, List<Active> column, double[] coefficients) {
        return change(weights, column, coefficients, CANCELLED);
    }

    private static double change(double[] weights, List<Active> column, double[] coefficients, double cancelled) {
        double sum = 0;
        double magnitude = 0;
        for (Active term : column) {
            double part = weights[term.row()] * coefficients[term.index()];
            sum += part;
            magnitude += Math.abs(part);
        }
        return Math.abs(sum) <= cancelled * magnitude ? 0 : sum;
    }

    private static List<Active> within(List<Active> column, BitSet rows) {
        List<Active> left = new ArrayList<>(0);
        for (Active term : column) {
            if (rows.get(term.row())) {
                left.add(term);
            }
        }
        return left;
    }

    private static boolean cannotCancel(List<Active> column) {
        for (Active term : column) {
            if (term.row() != column.get(0).row()
                    || term.gain() != column.get(0).gain()) {
                return false;
            }
        }
        return true;
    }
}
