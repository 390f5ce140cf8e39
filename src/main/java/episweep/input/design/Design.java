package episweep.input.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The points of a sweep. Any one is found from its index alone, so the grid is never held in memory. */
public final class Design {
    /** One factor of the cross product: a grid line, a table, a fit's values or a sample. It is immutable. */
    public interface Axis {
        long size();

        /** The parameters and initial values that it varies. */
        List<String> names();

        /** Writes a value for each of {@link #names}, from {@code offset} on. */
        void values(long index, double[] into, int offset);

        /** Whether its points are random draws, over which the statistics of a scenario are taken. */
        default boolean isDrawn() {
            return false;
        }

        /** Whether each row of the table, which is the first axis, has its own values. Their indices follow each other. */
        default boolean followsTable() {
            return false;
        }

        /** The names of the text columns that it carries along. */
        default List<String> labels() {
            return List.of();
        }

        /** A text for each of {@link #labels}. */
        default List<String> labelsAt(long index) {
            return List.of();
        }
    }

    /**
     * One point.
     *
     * @param index counted from 0
     * @param values one for each of the design's names
     */
    @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
    public record Point(long index, double[] values, List<String> labels) {}

    private final List<Axis> axes;
    private final int width;
    private final boolean labelled;
    private final long[] strides;
    private final long size;

    /** Crosses the axes; the last varies fastest. With none there is one point. */
    public Design(List<Axis> axes) {
        this.axes = List.copyOf(axes);
        strides = new long[axes.size()];
        long product = 1;
        for (int a = axes.size() - 1; a >= 0; a--) {
            strides[a] = product;
            product = Math.multiplyExact(product, axes.get(a).size());
        }
        size = product;
        width = names().size();
        labelled = !labels().isEmpty();
    }

    public List<Axis> axes() {
        return axes;
    }

    public long size() {
        return size;
    }

    public List<String> names() {
        return axes.stream().flatMap(axis -> axis.names().stream()).toList();
    }

    public List<String> labels() {
        return axes.stream().flatMap(axis -> axis.labels().stream()).toList();
    }

    /** Where point {@code index}, counted from 0, lies on one axis. */
    public long position(long index, int axis) {
        return index / strides[axis] % axes.get(axis).size();
    }

    /** What one axis's {@link Axis#values} is asked for at point {@code index}. */
    public long indexOfValues(long index, int axis) {
        Axis own = axes.get(axis);
        return position(index, axis) + (own.followsTable() ? position(index, 0) * own.size() : 0);
    }

    public Optional<Scenarios> table() {
        return axis(Scenarios.class);
    }

    public Optional<Estimates> estimates() {
        return axis(Estimates.class);
    }

    private <T extends Axis> Optional<T> axis(Class<T> kind) {
        return axes.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    /** The same design once its fit has given these {@link Estimates#numbers}. */
    public Design withEstimates(double[] numbers) {
        return new Design(axes.stream()
                .map(axis -> axis instanceof Estimates pending ? pending.with(numbers) : axis)
                .toList());
    }

    public Point point(long index) {
        double[] values = new double[width];
        values(index, values);
        return new Point(index, values, labelled ? labelsAt(index) : List.of());
    }

    /** Writes a value for each of {@link #names}. */
    public void values(long index, double[] into) {
        int offset = 0;
        for (int a = 0; a < axes.size(); a++) {
            Axis axis = axes.get(a);
            axis.values(indexOfValues(index, a), into, offset);
            offset += axis.names().size();
        }
    }

    /** A text for each of {@link #labels}. */
    public List<String> labelsAt(long index) {
        List<String> texts = new ArrayList<>();
        for (int a = 0; a < axes.size(); a++) {
            texts.addAll(axes.get(a).labelsAt(position(index, a)));
        }
        return texts;
    }
}
