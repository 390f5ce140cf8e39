package episweep.batch.step;

import episweep.output.store.StoredSweep;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What a stage has to tell the user. Any thread may add a message, and the writer stores each one once. */
final class StageMessages {
    private static final int MOST_MESSAGES = 100;

    private final StoredSweep sweep;
    private final Set<String> added = ConcurrentHashMap.newKeySet();
    private final Set<String> saved = new HashSet<>();

    StageMessages(StoredSweep sweep) {
        this.sweep = sweep;
    }

    void add(String message) {
        if (added.size() < MOST_MESSAGES) {
            added.add(message);
        }
    }

    void save() {
        added.stream().filter(saved::add).forEach(sweep::addMessage);
    }
}
