package episweep.numerics.continuation;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.linear.Lu;
import episweep.numerics.shooting.VariationalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The cubic coefficient c₁ of the normal form z′ = iω·z + c₁·z·|z|² at a Hopf point. The sign of its real part is that of
 * the first Lyapunov coefficient (Kuznetsov, <i>Elements of Applied Bifurcation Theory</i>).
 *
 * <p>With A, B and C the first three derivatives of the rates, Δ(λ) = λ − A·exp(λθ), Δ(iω)·q = 0 and φ(θ) = exp(iωθ)·q,
 * c₁ = ½·p·(C(φ, φ, φ̄) + B(φ̄, h₂₀) + 2·B(φ, h₁₁)), where Δ(2iω)·h₂₀ = B(φ, φ), Δ(0)·h₁₁ = B(φ, φ̄) and p·Δ′(iω)·q = 1.
 * A delayed value reads each of these functions at θ = −lag, so one formula serves with and without delays. Threads may
 * share it.
 */
public final class HopfNormalForm {
    /** A real part below this share of the terms that it is made of may be their rounding. */
    private static final double CANCELLED = 1e-8;

    /** The step, in weights, of the difference quotient that gives an invariant's curvature. */
    private static final double DIFFERENCE = 1e-5;

    /** The variables, and then the delayed values. */
    private final int[] sources;

    private final Formulas lags;

    /** A, B and C. Their inputs are the values, and then one, two or three directions. */
    private final List<Formulas> derivatives = new ArrayList<>();

    /** Something that the equations conserve, by its gradient, and the variable whose equation it may replace. */
    public record Invariant(int keeper, UnaryOperator<double[]> gradient) {}

    /**
     * An equilibrium with the roots ±iω.
     *
     * @param members the variables that move, ascending
     * @param weights for each of the variables, the change that counts as large
     */
    @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
    public record HopfPoint(
            double[] state,
            double[] parameters,
            double frequency,
            int[] members,
            double[] weights,
            List<Invariant> invariants) {}

    public HopfNormalForm(List<Expr> rates, List<Expr> variables, List<Expr> parameters) {
        List<Expr> values = new ArrayList<>(variables);
        Expr.postOrder(rates).stream().filter(node -> node.op() == Op.DELAY).forEach(values::add);
        sources = values.stream()
                .mapToInt(value -> variables.indexOf(value.op() == Op.DELAY ? value.arg(0) : value))
                .toArray();
        lags = new Formulas(
                values.stream()
                        .map(value -> value.op() == Op.DELAY ? value.arg(1) : Expr.ZERO)
                        .toList(),
                variables,
                parameters);
        List<Expr> inputs = new ArrayList<>(values);
        List<Expr> formulas = rates;
        for (int order = 1; order <= 3; order++) {
            Map<Expr, Expr> direction = new HashMap<>();
            for (Expr value : values) {
                direction.put(value, Expr.symbol("$direction " + inputs.size()));
                inputs.add(direction.get(value));
            }
            formulas = VariationalEquations.derivatives(formulas, direction);
            derivatives.add(new Formulas(formulas, inputs, parameters));
        }
    }

    /** −1 if the cycles lie where the two roots are unstable, 1 if where they are stable, and 0 if that is not decided. */
    public int sign(HopfPoint point) {
        Expansion at = new Expansion(point);
        double omega = point.frequency;
        Complex[] generic = at.vector(k -> new Complex(1 / Math.sqrt(k + 2.0), 1 / Math.sqrt(k * k + 3.0)));
        Complex[] q = at.solveBordered(generic, generic, at.vector(k -> Complex.ZERO), Complex.ONE);
        Complex[] phi = at.history(q, omega);
        Complex[] conjugate = Arrays.stream(phi).map(Complex::conjugate).toArray(Complex[]::new);
        Complex[] h20 = at.history(solve(at.characteristic(2 * omega), at.apply(phi, phi)), 2 * omega);
        Complex[] h11 = at.history(at.meanShift(q, at.apply(phi, conjugate)), 0);
        Complex[] lagged = IntStream.range(0, phi.length)
                .mapToObj(k -> phi[k].multiply(at.lags[k]))
                .toArray(Complex[]::new);
        Complex[] delayedPart = at.apply(lagged);
        Complex[] slope = at.vector(k -> q[k].add(delayedPart[k]));
        Complex[] withMean = at.apply(phi, h11);
        double real = 0;
        double size = 0;
        for (Complex[] term : List.of(at.apply(phi, phi, conjugate), at.apply(conjugate, h20), withMean, withMean)) {
            Complex part = at.solveBordered(slope, q, term, Complex.ZERO)[point.members.length];
            real += part.getReal();
            size += Math.abs(part.getReal()) + Math.abs(part.getImaginary());
        }
        return Math.abs(real) > CANCELLED * size ? (int) Math.signum(real) : 0;
    }

    /** As a real system of twice the order. The solution is NaN if the matrix is singular. */
    private static Complex[] solve(Complex[][] columns, Complex[] right) {
        int n = right.length;
        Lu lu = new Lu(2 * n);
        double[] matrix = lu.matrix();
        double[] x = new double[2 * n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                matrix[i * 2 * n + j] = columns[j][i].getReal();
                matrix[i * 2 * n + n + j] = -columns[j][i].getImaginary();
                matrix[(n + i) * 2 * n + j] = columns[j][i].getImaginary();
                matrix[(n + i) * 2 * n + n + j] = columns[j][i].getReal();
            }
            x[i] = right[i].getReal();
            x[n + i] = right[i].getImaginary();
        }
        if (lu.factor(2 * n)) {
            lu.solve(x);
        } else {
            Arrays.fill(x, Double.NaN);
        }
        return IntStream.range(0, n).mapToObj(i -> new Complex(x[i], x[n + i])).toArray(Complex[]::new);
    }

    /** The derivatives at one point. A vector has an entry for each member, in units of its weight. */
    private final class Expansion {
        final HopfPoint point;
        final int[] members;
        final double[] lags;
        final Complex[][] critical;

        Expansion(HopfPoint point) {
            this.point = point;
            members = point.members;
            lags = HopfNormalForm.this.lags.evaluate(0, point.state, point.parameters);
            critical = characteristic(point.frequency);
        }

        Complex[] vector(IntFunction<Complex> entry) {
            return IntStream.range(0, members.length).mapToObj(entry).toArray(Complex[]::new);
        }

        /** The function exp(iωθ)·v, as each variable and delayed value reads it. */
        Complex[] history(Complex[] v, double omega) {
            Complex[] read = new Complex[sources.length];
            for (int k = 0; k < read.length; k++) {
                int member = Arrays.binarySearch(members, sources[k]);
                Complex turn = new Complex(StrictMath.cos(omega * lags[k]), -StrictMath.sin(omega * lags[k]));
                read[k] = member < 0 ? Complex.ZERO : v[member].multiply(turn).multiply(point.weights[sources[k]]);
            }
            return read;
        }

        /** A, B or C, by the number of histories. It is linear in each, so real and imaginary parts go in by turns. */
        Complex[] apply(Complex[]... histories) {
            int width = sources.length;
            double[] inputs = new double[width * (histories.length + 1)];
            Complex[] sum = vector(k -> Complex.ZERO);
            for (int parts = 0; parts < 1 << histories.length; parts++) {
                Complex unit = Complex.ONE;
                for (int h = 0; h < histories.length; h++) {
                    boolean imaginary = (parts >> h & 1) == 1;
                    unit = imaginary ? unit.multiply(Complex.I) : unit;
                    for (int k = 0; k < width; k++) {
                        inputs[k] = point.state[sources[k]];
                        inputs[(h + 1) * width + k] =
                                imaginary ? histories[h][k].getImaginary() : histories[h][k].getReal();
                    }
                }
                double[] rates = derivatives.get(histories.length - 1).evaluate(0, inputs, point.parameters);
                for (int k = 0; k < sum.length; k++) {
                    sum[k] = sum[k].add(unit.multiply(rates[members[k]] / point.weights[members[k]]));
                }
            }
            return sum;
        }

        /** The columns of Δ(iω). */
        Complex[][] characteristic(double omega) {
            return IntStream.range(0, members.length)
                    .mapToObj(j -> {
                        Complex[] rates = apply(history(vector(k -> k == j ? Complex.ONE : Complex.ZERO), omega));
                        return vector(k -> new Complex(0, k == j ? omega : 0).subtract(rates[k]));
                    })
                    .toArray(Complex[][]::new);
        }

        /** The x and then the s with Δ(iω)·x + s·column = right and row*·x = last, where Δ alone is singular. */
        Complex[] solveBordered(Complex[] column, Complex[] row, Complex[] right, Complex last) {
            Complex[][] columns = new Complex[members.length + 1][];
            Arrays.setAll(
                    columns,
                    j -> j < members.length
                            ? extended(critical[j], row[j].conjugate())
                            : extended(column, Complex.ZERO));
            return solve(columns, extended(right, last));
        }

        /** h₁₁. Each invariant makes Δ(0) singular, so the condition that it keeps its value replaces an equation. */
        Complex[] meanShift(Complex[] q, Complex[] right) {
            Complex[][] columns = characteristic(0);
            for (Invariant invariant : point.invariants) {
                int row = Arrays.binarySearch(members, invariant.keeper);
                double[] gradient = invariant.gradient.apply(point.state).clone();
                for (int j = 0; row >= 0 && j < members.length; j++) {
                    columns[j][row] = new Complex(gradient[members[j]] * point.weights[members[j]]);
                }
                if (row >= 0) {
                    right[row] = new Complex(-curvature(invariant, gradient, k -> q[k].getReal())
                            - curvature(invariant, gradient, k -> q[k].getImaginary()));
                }
            }
            return solve(columns, right);
        }

        private double curvature(Invariant invariant, double[] gradient, IntToDoubleFunction direction) {
            double[] moved = point.state.clone();
            for (int k = 0; k < members.length; k++) {
                moved[members[k]] += DIFFERENCE * direction.applyAsDouble(k) * point.weights[members[k]];
            }
            double[] there = invariant.gradient.apply(moved);
            return Arrays.stream(members)
                            .mapToDouble(i -> (there[i] - gradient[i]) * (moved[i] - point.state[i]))
                            .sum()
                    / (DIFFERENCE * DIFFERENCE);
        }

        private Complex[] extended(Complex[] vector, Complex last) {
            Complex[] longer = Arrays.copyOf(vector, members.length + 1);
            longer[members.length] = last;
            return longer;
        }
    }
}
