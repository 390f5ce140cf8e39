package episweep.numerics.compile;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Something that few jobs need and that is slow to compile, made when it is first asked for. Threads may share it. */
public final class Lazy<T> {
    private final Supplier<T> maker;
    private volatile @Nullable T value;

    public Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    public T get() {
        T made = value;
        return made == null ? make() : made;
    }

    private synchronized T make() {
        if (value == null) {
            value = maker.get();
        }
        return value;
    }
}
