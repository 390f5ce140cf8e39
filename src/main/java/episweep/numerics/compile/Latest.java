package episweep.numerics.compile;

import java.lang.ref.WeakReference;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The last of some things that are slow to make, for as long as it is in use elsewhere. So the runs, the bifurcations and
 * the report of a job share one reading of its model, and nothing is kept after the job. Threads may share it.
 */
public final class Latest<T> {
    private volatile WeakReference<T> latest = new WeakReference<>(null);

    /** The last one if it fits, and else a new one. */
    public T get(Predicate<T> fits, Supplier<T> maker) {
        T known = latest.get();
        if (known != null && fits.test(known)) {
            return known;
        }
        T made = maker.get();
        latest = new WeakReference<>(made);
        return made;
    }
}
