package episweep.output.statistics;

/** The correlation of each parameter with each output, once the other parameters are regressed out of both. */
final class PartialCorrelations {
    /** A column with less than this share of its variance left is a combination of those regressed out. */
    private static final double EXPLAINED = 1e-10;

    /** A correlation and its degrees of freedom, or NaN and the reason why there is none. */
    record Coefficient(double r, int freedom, String reason) {
        static Coefficient none(String reason) {
            return new Coefficient(Double.NaN, 0, reason);
        }

        /** Fisher's transformation. */
        double z() {
            return (StrictMath.log1p(r) - StrictMath.log1p(-r)) / 2;
        }
    }

    private final double[][] products;
    private final int parameters;
    private final int runs;
    private final Coefficient[][] coefficients;

    /** From the inner products of all pairs of centred columns, in which the parameters come before the outputs. */
    PartialCorrelations(double[][] products, int parameters, int runs) {
        this.products = products;
        this.parameters = parameters;
        this.runs = runs;
        coefficients = new Coefficient[products.length - parameters][parameters];
        isolate(products, 0, parameters, 0);
    }

    Coefficient of(int output, int parameter) {
        return coefficients[output][parameter];
    }

    /**
     * Regresses out each half of {@code from..to} in turn and goes on with the other. One inverse of the whole matrix
     * would give every coefficient too, but there is none when a table's columns move together.
     */
    private void isolate(double[][] residual, int from, int to, int others) {
        if (to - from == 1) {
            for (int y = parameters; y < products.length; y++) {
                coefficients[y - parameters][from] = coefficient(residual, from, y, others);
            }
            return;
        }
        int middle = (from + to) / 2;
        for (boolean lower : new boolean[] {true, false}) {
            double[][] rest = residual.clone();
            for (int i = from; i < products.length; i++) {
                if (i < to || i >= parameters) {
                    rest[i] = residual[i].clone();
                }
            }
            int removed = 0;
            for (int pivot = lower ? middle : from; pivot < (lower ? to : middle); pivot++) {
                if (!explained(rest, pivot)) {
                    regressOut(rest, pivot, from, to);
                    removed++;
                }
            }
            isolate(rest, lower ? from : middle, lower ? middle : to, others + removed);
        }
    }

    private void regressOut(double[][] residual, int pivot, int from, int to) {
        double[] pivotRow = residual[pivot].clone();
        for (int i = from; i < products.length; i++) {
            if (i < to || i >= parameters) {
                double slope = pivotRow[i] / pivotRow[pivot];
                for (int j = from; j < products.length; j++) {
                    residual[i][j] -= slope * pivotRow[j];
                }
            }
        }
    }

    private boolean explained(double[][] residual, int column) {
        return residual[column][column] <= EXPLAINED * products[column][column];
    }

    private Coefficient coefficient(double[][] residual, int x, int y, int others) {
        int freedom = runs - 2 - others;
        if (freedom < 1) {
            return Coefficient.none("too few runs have a value for this many parameters");
        }
        if (products[y][y] == 0) {
            return Coefficient.none("the output is constant in the runs used");
        }
        if (products[x][x] == 0) {
            return Coefficient.none("the parameter is constant in the runs used");
        }
        if (explained(residual, x)) {
            return Coefficient.none("the parameter moves in step with the others, so its effect cannot be told apart");
        }
        if (explained(residual, y)) {
            return Coefficient.none("the other parameters alone fix the order of the output");
        }
        double r = Math.max(-1, Math.min(1, residual[x][y] / Math.sqrt(residual[x][x] * residual[y][y])));
        return new Coefficient(r, freedom, "");
    }
}
