package episweep.epidemics.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Solves A·x ≤ b for x ≥ 0 exactly, by the dual simplex method with Bland's rule. */
final class Inequalities {
    private static final int MOST_CELLS = 1_000_000;
    private static final int MOST_PIVOTS = 2_000;

    private Inequalities() {}

    static Optional<List<Ratio>> solve(List<List<Ratio>> a, List<Ratio> b, int unknowns) {
        int last = unknowns + a.size();
        Budget.require((long) a.size() * last <= MOST_CELLS);
        List<List<Ratio>> tableau = new ArrayList<>();
        for (int i = 0; i < a.size(); i++) {
            List<Ratio> row = new ArrayList<>(a.get(i));
            row.addAll(Collections.nCopies(a.size(), Ratio.ZERO));
            row.set(unknowns + i, Ratio.ONE);
            row.add(b.get(i));
            tableau.add(row);
        }
        int[] basis = IntStream.range(unknowns, last).toArray();
        for (int pivots = 0; pivots < MOST_PIVOTS; pivots++) {
            Optional<Integer> broken = Matrices.indices(a.size()).stream()
                    .filter(i -> tableau.get(i).get(last).signum() < 0)
                    .min(Comparator.comparingInt(i -> basis[i]));
            if (broken.isEmpty()) {
                List<Ratio> x = new ArrayList<>(Collections.nCopies(last, Ratio.ZERO));
                for (int i = 0; i < basis.length; i++) {
                    x.set(basis[i], tableau.get(i).get(last));
                }
                return Optional.of(x.subList(0, unknowns));
            }
            List<Ratio> row = tableau.get(broken.get());
            int entering = IntStream.range(0, last)
                    .filter(j -> row.get(j).signum() < 0)
                    .findFirst()
                    .orElse(-1);
            if (entering < 0) {
                return Optional.empty();
            }
            Matrices.pivot(tableau, broken.get(), entering);
            basis[broken.get()] = entering;
        }
        throw new Budget.Spent();
    }
}
