package episweep.input.dimension;

import episweep.input.text.Phrase;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The indices that a formula may use: those on the left of its line, and those of the sums that it stands in. */
public final class Indices {
    private final List<Index> known;
    private final boolean open;
    private List<Index> elementwise = List.of();

    private Indices(List<Index> known, boolean open) {
        this.known = new ArrayList<>(known);
        this.open = open;
    }

    public static Indices none() {
        return of(List.of());
    }

    public static Indices of(List<Index> known) {
        return new Indices(known, false);
    }

    /** For a formula with no left side, such as an event's condition: each dimension that it names becomes an index. */
    public static Indices open() {
        return new Indices(List.of(), true);
    }

    public List<Index> all() {
        return List.copyOf(known);
    }

    /** Lets the bare name of an array with just these indices' dimensions stand for its element at them. */
    public void allowBareArrays(List<Index> indices) {
        elementwise = indices;
    }

    /** The indices at which a bare name picks the element of this array, if it may. */
    public Optional<List<Index>> ofBare(ArrayShape array) {
        return Optional.of(elementwise)
                .filter(own -> own.stream().map(Index::dimension).toList().equals(array.dimensions()));
    }

    /** The index of this name. In an open formula, the name of one of the {@code dimensions} makes one. */
    public Optional<Index> find(Phrase name, Collection<Dimension> dimensions) {
        List<Index> named =
                known.stream().filter(index -> index.name().equals(name.text())).toList();
        if (named.size() > 1) {
            throw name.fault(
                    name.quoted() + " stands for two indices here",
                    "give them names, as in C[i in " + name.text() + ", j in " + name.text() + "]");
        }
        if (named.isEmpty() && open) {
            return dimensions.stream()
                    .filter(dimension -> dimension.name().equals(name.text()))
                    .findFirst()
                    .map(dimension -> add(name.text(), dimension));
        }
        return named.stream().findFirst();
    }

    boolean has(String name) {
        return known.stream().anyMatch(index -> index.name().equals(name));
    }

    Index add(String name, Dimension dimension) {
        known.add(new Index(name, dimension));
        return known.get(known.size() - 1);
    }

    /** Adds the index of a sum, until it is {@link #remove}d. */
    public Index addSummed(Phrase name, Dimension dimension) {
        if (has(name.text())) {
            throw name.fault(name.quoted() + " is an index already", "give the sum's index another name, such as j");
        }
        return add(name.text(), dimension);
    }

    public void remove(List<Index> summed) {
        known.removeAll(summed);
    }
}
