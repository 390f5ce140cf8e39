package episweep.epidemics.symbolic;

import episweep.numerics.linear.StrongComponents;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Routh–Hurwitz criterion, without rounding: every root of λⁿ + a₁λⁿ⁻¹ + … + aₙ has a negative real part exactly if
 * the leading minors of the Hurwitz matrix are all positive.
 *
 * @param coefficients 1, a₁, …, aₙ
 */
record Hurwitz(List<Ratio> coefficients, List<Ratio> determinants) {
    static final int HIGHEST_ORDER = 20;

    /** Of a square matrix that is not empty. It is scaled to whole numbers, which need no reducing. */
    static Hurwitz of(List<List<Ratio>> matrix) {
        int n = matrix.size();
        Budget.require(n <= HIGHEST_ORDER);
        BigInteger common = matrix.stream()
                .flatMap(List::stream)
                .map(Ratio::denominator)
                .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
        Ratio scale = Ratio.of(common, BigInteger.ONE);
        List<Integer> all = Matrices.indices(n);
        List<Ratio> a = Matrices.characteristic(
                        Matrices.of(all, all, (i, j) -> matrix.get(i).get(j).times(scale)), Ratio.ONE)
                .get(n - 1);
        List<List<Ratio>> blocks = Matrices.characteristic(
                Matrices.of(all, all, (i, j) -> 2 * j + 1 < i || 2 * j + 1 - i > n ? Ratio.ZERO : a.get(2 * j + 1 - i)),
                Ratio.ONE);
        List<Ratio> determinants = new ArrayList<>();
        for (int k = 1; k <= n; k++) {
            Ratio constant = blocks.get(k - 1).get(k);
            determinants.add((k % 2 == 0 ? constant : constant.negated()).over(scale.power(k * (k + 1) / 2)));
        }
        return new Hurwitz(
                IntStream.rangeClosed(0, n)
                        .mapToObj(k -> a.get(k).over(scale.power(k)))
                        .toList(),
                determinants);
    }

    boolean holds() {
        return determinants.stream().allMatch(determinant -> determinant.signum() > 0);
    }

    /** Whether every eigenvalue has a negative real part. */
    static boolean isStable(List<List<Ratio>> matrix) {
        List<BitSet> edges = new ArrayList<>();
        for (List<Ratio> row : matrix) {
            BitSet used = new BitSet();
            IntStream.range(0, row.size()).forEach(j -> used.set(j, !row.get(j).isZero()));
            edges.add(used);
        }
        for (int[] component : StrongComponents.of(edges)) {
            List<Integer> members = IntStream.of(component).boxed().toList();
            List<List<Ratio>> block =
                    Matrices.of(members, members, (i, j) -> matrix.get(i).get(j));
            if (!(isCooperative(block) ? drains(block) : of(block).holds())) {
                return false;
            }
        }
        return true;
    }

    /** Whether nothing off the diagonal is negative. */
    static boolean isCooperative(List<List<Ratio>> matrix) {
        List<Integer> all = Matrices.indices(matrix.size());
        return all.stream()
                .allMatch(i -> all.stream()
                        .allMatch(j -> i.equals(j) || matrix.get(i).get(j).signum() >= 0));
    }

    /** A cooperative A is stable exactly if A·x = −1 for a positive x. */
    private static boolean drains(List<List<Ratio>> matrix) {
        return Matrices.solveFor(matrix, Collections.nCopies(matrix.size(), Ratio.ONE.negated()))
                .filter(x -> x.stream().allMatch(entry -> entry.signum() > 0))
                .isPresent();
    }
}
