package episweep.epidemics.cycle;

import episweep.numerics.linear.Eigenvalues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** The non-trivial Floquet multipliers of an orbit, the largest in modulus first, and at least two. */
record Multipliers(List<Complex> values) {
    /** Of some variables' part of a {@link Shot#returnMap}. They are NaN if they were not found. */
    static Multipliers of(double[] matrix, int size, int[] chosen) {
        Eigenvalues eigenvalues = new Eigenvalues(size);
        List<Complex> values = new ArrayList<>(List.of(Complex.ZERO));
        if (!eigenvalues.compute(matrix, size, chosen)) {
            return new Multipliers(List.of(Complex.NaN, Complex.NaN));
        }
        for (int k = 0; k < eigenvalues.count(); k++) {
            values.add(new Complex(eigenvalues.real(k), eigenvalues.imaginary(k)));
        }
        values.sort(Comparator.comparingDouble(value -> -value.abs()));
        return new Multipliers(values);
    }

    double largest() {
        return values.get(0).abs();
    }

    /** det(M − μ·I), with each factor scaled to a modest size. It changes sign where a real multiplier passes μ. */
    double characteristic(double multiplier) {
        Complex product = Complex.ONE;
        for (Complex value : values) {
            product =
                    product.multiply(value.subtract(multiplier).divide(-multiplier * StrictMath.hypot(1, value.abs())));
        }
        return product.getReal();
    }

    /** It changes sign where the product of the two largest passes 1, as when a complex pair leaves the unit circle. */
    double pairExcess() {
        double product = largest() * values.get(1).abs();
        return (product - 1) / (product + 1);
    }

    boolean leadsWithComplexPair() {
        return values.get(0).getImaginary() != 0;
    }
}
