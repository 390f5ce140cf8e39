package episweep.input.design;

import java.util.List;

/** The rows of a table: for each, a value for every name and a text for every label. */
public final class Scenarios implements Design.Axis {
    private final List<String> names;
    private final List<String> labels;
    private final double[] values;
    private final List<String> texts;

    /** The values and the texts run row by row. There is at least one name. */
    public Scenarios(List<String> names, double[] values, List<String> labels, List<String> texts) {
        this.names = List.copyOf(names);
        this.values = values.clone();
        this.labels = List.copyOf(labels);
        this.texts = List.copyOf(texts);
    }

    @Override
    public long size() {
        return values.length / names.size();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public void values(long index, double[] into, int offset) {
        System.arraycopy(values, (int) index * names.size(), into, offset, names.size());
    }

    @Override
    public List<String> labels() {
        return labels;
    }

    @Override
    public List<String> labelsAt(long index) {
        int first = (int) index * labels.size();
        return texts.subList(first, first + labels.size());
    }
}
