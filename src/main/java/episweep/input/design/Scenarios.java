package episweep.input.design;

import java.util.List;

/**
 * The rows of a table: for each, a value for every name and a text for every label. There is a name or a label.
 *
 * @param numbers the values of the names, row by row
 * @param texts the texts of the labels, row by row
 */
@SuppressWarnings("ArrayRecordComponent") // Tables are never compared.
public record Scenarios(List<String> names, double[] numbers, List<String> labels, List<String> texts)
        implements Design.Axis {
    @Override
    public long size() {
        return names.isEmpty() ? texts.size() / labels.size() : numbers.length / names.size();
    }

    @Override
    public void values(long index, double[] into, int offset) {
        System.arraycopy(numbers, (int) index * names.size(), into, offset, names.size());
    }

    @Override
    public List<String> labelsAt(long index) {
        int first = (int) index * labels.size();
        return texts.subList(first, first + labels.size());
    }
}
