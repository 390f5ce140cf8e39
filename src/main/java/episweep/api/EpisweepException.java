package episweep.api;

import episweep.input.text.InputException;
import episweep.output.store.folder.StorageException;
import java.util.function.Supplier;

/** A fault whose message is complete, and fit to show to a user. */
public final class EpisweepException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What went wrong. */
    private final Kind kind;

    /** What went wrong. Later releases may add kinds. */
    public enum Kind {
        /** A model, a job or an argument is wrong. Nothing was written. */
        BAD_INPUT,
        /** A simulation could not reach its end. */
        FAILED_RUN,
        /** Another run is using the output folder. */
        FOLDER_IN_USE,
        /** The output folder cannot be read or written, or is damaged. */
        STORAGE
    }

    EpisweepException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    /** Does some work, and turns the engine's faults into public ones. */
    static <T> T translating(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException fault) {
            throw of(Kind.BAD_INPUT, fault);
        } catch (StorageException.Busy fault) {
            throw of(Kind.FOLDER_IN_USE, fault);
        } catch (StorageException fault) {
            throw of(Kind.STORAGE, fault);
        }
    }

    private static EpisweepException of(Kind kind, RuntimeException fault) {
        EpisweepException translated = new EpisweepException(kind, String.valueOf(fault.getMessage()));
        translated.initCause(fault);
        return translated;
    }

    /** {@return what went wrong} */
    public Kind kind() {
        return kind;
    }
}
