package episweep.numerics.profile;

import episweep.numerics.optimize.GaussNewton;
import episweep.numerics.optimize.Minimum;
import episweep.numerics.optimize.Objective;
import episweep.numerics.optimize.SearchBox;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What a profile is of. Points are in the coordinates of the box, and a change of 1 in a quantity is a large one. */
public sealed interface ProfiledQuantity {
    double at(double[] point);

    double[] gradient(double[] point);

    /** The furthest that it can go in a direction, 1 or −1, which may be infinite. */
    double limit(int direction);

    /**
     * From each start, the minimum among the points at which the quantity is at a target, or near it.
     *
     * @param slack about how near
     */
    List<Minimum> minima(Objective objective, List<double[]> starts, double target, double slack);

    /** One coordinate of the box. */
    record Coordinate(SearchBox box, int axis) implements ProfiledQuantity {
        @Override
        public double at(double[] point) {
            return point[axis];
        }

        @Override
        public double[] gradient(double[] point) {
            double[] unit = new double[point.length];
            unit[axis] = 1;
            return unit;
        }

        @Override
        public double limit(int direction) {
            return direction > 0 ? box.high(axis) : box.low(axis);
        }

        @Override
        public List<Minimum> minima(Objective objective, List<double[]> starts, double target, double slack) {
            List<double[]> held = starts.stream().map(double[]::clone).toList();
            held.forEach(start -> start[axis] = target);
            return new GaussNewton(objective, box).minimize(held, axis, GaussNewton.COARSE);
        }
    }

    /**
     * A function of the values, which is NaN where it does not exist. It is drawn to its target by a quadratic penalty.
     * The penalised minimum misses the target a little, but lies exactly on the profile, at the value that it does reach.
     */
    record Derived(SearchBox box, ToDoubleFunction<double[]> function) implements ProfiledQuantity {
        private static final double DIFFERENCE = 1e-6;

        @Override
        public double at(double[] point) {
            return function.applyAsDouble(box.values(point));
        }

        @Override
        public double[] gradient(double[] point) {
            double here = at(point);
            return IntStream.range(0, point.length)
                    .mapToDouble(j -> {
                        double step = point[j] + DIFFERENCE <= box.high(j) ? DIFFERENCE : -DIFFERENCE;
                        double[] moved = point.clone();
                        moved[j] += step;
                        return (at(moved) - here) / step;
                    })
                    .map(slope -> Double.isFinite(slope) ? slope : 0)
                    .toArray();
        }

        @Override
        public double limit(int direction) {
            return direction * Double.POSITIVE_INFINITY;
        }

        @Override
        public List<Minimum> minima(Objective objective, List<double[]> starts, double target, double slack) {
            Penalized penalized = new Penalized(objective, function, target, slack);
            return new GaussNewton(penalized, box)
                    .minimize(starts, GaussNewton.NONE, GaussNewton.COARSE).stream()
                            .map(found -> found.exists() ? unpenalized(found, penalized) : found)
                            .toList();
        }

        /** It keeps the penalised gradient, which shows whether a bound holds the point back. */
        private Minimum unpenalized(Minimum found, Penalized penalized) {
            double value = found.value() - penalized.penalty(at(found.point()));
            return new Minimum(found.point(), value, found.gradient(), found.curvature());
        }

        /** An objective with the function as one more output. */
        private record Penalized(Objective plain, ToDoubleFunction<double[]> function, double target, double slack)
                implements Objective {
            double penalty(double reached) {
                double miss = (reached - target) / slack;
                return miss * miss / 2;
            }

            @Override
            public List<Optional<double[]>> outputs(List<double[]> points) {
                List<Optional<double[]>> outputs = plain.outputs(points);
                return IntStream.range(0, points.size())
                        .mapToObj(k -> outputs.get(k)
                                .map(own -> extended(own, function.applyAsDouble(points.get(k))))
                                .filter(all -> Double.isFinite(all[all.length - 1])))
                        .toList();
            }

            @Override
            public Loss loss(double[] outputs) {
                double reached = outputs[outputs.length - 1];
                Loss own = plain.loss(Arrays.copyOf(outputs, outputs.length - 1));
                return new Loss(
                        own.value() + penalty(reached),
                        extended(own.slopes(), (reached - target) / (slack * slack)),
                        extended(own.weights(), 1 / slack));
            }

            private static double[] extended(double[] values, double last) {
                double[] all = Arrays.copyOf(values, values.length + 1);
                all[values.length] = last;
                return all;
            }
        }
    }
}
