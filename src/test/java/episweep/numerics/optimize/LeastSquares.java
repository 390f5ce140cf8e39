package episweep.numerics.optimize;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Half the sum of some residuals' squares. It has no value where one is NaN. */
public record LeastSquares(UnaryOperator<double[]> residuals) implements Objective {
    public static SearchBox box(double... lowThenHigh) {
        int size = lowThenHigh.length / 2;
        double[] low = new double[size];
        double[] high = new double[size];
        Arrays.setAll(low, j -> lowThenHigh[2 * j]);
        Arrays.setAll(high, j -> lowThenHigh[2 * j + 1]);
        return new SearchBox(low, high);
    }

    @Override
    public List<Optional<double[]>> outputs(List<double[]> points) {
        return points.stream()
                .map(point -> Optional.of(residuals.apply(point))
                        .filter(all -> Arrays.stream(all).allMatch(Double::isFinite)))
                .toList();
    }

    @Override
    public Loss loss(double[] outputs) {
        return new Loss(
                Arrays.stream(outputs).map(r -> r * r / 2).sum(),
                outputs,
                Arrays.stream(outputs).map(r -> 1).toArray());
    }
}
