package episweep.input.design;

import java.util.Arrays;
import java.util.List;

/**
 * The values that a fit gives to some names: its estimates, or draws from its posterior. With a table there is a fit for
 * each row, so this is the one axis whose values depend on another.
 *
 * @param draws 0 if the estimates themselves are used
 * @param fits how many rows the table has, or 1
 * @param numbers by fit, then by draw, then by name; none until the fit has been made
 */
@SuppressWarnings("ArrayRecordComponent") // Axes are never compared.
public record Estimates(List<String> names, int draws, int fits, double[] numbers) implements Design.Axis {
    @Override
    public boolean isDrawn() {
        return draws > 0;
    }

    @Override
    public long size() {
        return Math.max(1, draws);
    }

    @Override
    public boolean followsTable() {
        return fits > 1;
    }

    /** Until the fit has been made, or if it failed, they are NaN. */
    @Override
    public void values(long index, double[] into, int offset) {
        if (numbers.length == 0) {
            Arrays.fill(into, offset, offset + names.size(), Double.NaN);
        } else {
            System.arraycopy(numbers, (int) index * names.size(), into, offset, names.size());
        }
    }

    public Estimates with(double[] fitted) {
        return new Estimates(names, draws, fits, fitted);
    }
}
