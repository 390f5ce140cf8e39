package episweep.cli.console;

import episweep.input.text.InputException;
import episweep.output.store.folder.StorageException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.util.concurrent.CancellationException;

/** The exit codes, and what the user is told of each kind of fault. */
public final class Exit {
    public static final int DONE = 0;
    public static final int FAULT = 1;
    public static final int BAD_INPUT = 2;
    public static final int FAILED_RUNS = 3;
    static final int BUSY = 4;

    private Exit() {}

    /** Prints the fault and returns its exit code. Only a fault of episweep's own gets a stack trace. */
    public static int explain(Throwable fault, PrintWriter err) {
        if (fault instanceof InputException || fault instanceof InvalidPathException) {
            err.println(fault.getMessage());
            return BAD_INPUT;
        } else if (fault instanceof StorageException) {
            err.println(fault.getMessage());
            return fault instanceof StorageException.Busy ? BUSY : FAULT;
        } else if (fault instanceof CancellationException) {
            err.println("stopped; the same command resumes from here");
        } else if (fault instanceof OutOfMemoryError
                && String.valueOf(fault.getMessage()).contains("native thread")) {
            err.println(
                    "the system refused Java another thread; raise ulimit -u or ulimit -v, or give fewer --threads");
        } else if (fault instanceof OutOfMemoryError) {
            err.println("out of memory; give Java more, as in EPISWEEP_JAVA_OPTS=-Xmx4g, and run the command again");
        } else if (fault instanceof CheckedOutput.Closed closed) {
            if (!closed.byReader()) {
                err.println("cannot write to standard output");
            }
        } else {
            err.println("episweep has a fault of its own; please report it with what follows");
            fault.printStackTrace(err);
        }
        return FAULT;
    }
}
