package episweep.batch.shard;

import episweep.batch.step.RunListener;
import episweep.output.store.Release;
import episweep.sweep.SweepKey;
import episweep.sweep.table.Computation;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * A job's fits, made once for all the shards that can see one folder. A fit is made by whoever locks its file first, and
 * the others read its rows, or meanwhile make later fits. A fit is a pure function of the job, so where the folder cannot
 * be used, or a file in it is damaged, the fit is simply made again.
 */
public final class SharedFit implements Computation {
    /** The files that this process has locked. Opening and closing one of them again would release its lock. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private static final int HASH_DIGITS = 16;

    private final Computation fits;
    private final Path folder;
    private final String identity;
    private volatile boolean abandoned;

    /** The shared folder lies beside the given one, and is named for the job. */
    public SharedFit(Computation fits, Path beside, SweepKey key) {
        this.fits = fits;
        folder = beside.toAbsolutePath()
                .normalize()
                .resolveSibling(".fit-" + key.hash().substring(0, HASH_DIGITS));
        identity = key.hash() + " " + key.engine() + " " + Release.VERSION;
    }

    @Override
    public List<Table> tables() {
        return fits.tables();
    }

    @Override
    public long size() {
        return fits.size();
    }

    @Override
    public int largestBlock() {
        return 1;
    }

    @Override
    public void abandon() {
        abandoned = true;
        fits.abandon();
    }

    @Override
    public List<Rows> compute(long first, int count) {
        List<Rows> all = tables().stream().map(table -> new Rows(table, 0)).toList();
        for (long fit = first; fit < first + count; fit++) {
            List<Rows> own = rowsOf(fit);
            for (int t = 0; t < all.size(); t++) {
                all.get(t).addAll(own.get(t));
            }
        }
        return all;
    }

    private List<Rows> rowsOf(long fit) {
        try {
            Files.createDirectories(folder);
            while (!abandoned) {
                Optional<List<Rows>> rows = file(fit).read(tables());
                if (rows.isPresent()) {
                    return rows.get();
                } else if (!tryToMake(fit) && !makeOneAfter(fit)) {
                    LockSupport.parkNanos(RunListener.CANCEL_CHECK.toNanos());
                }
            }
            throw new CancellationException();
        } catch (IOException unusable) {
            return fits.compute(fit, 1);
        }
    }

    private boolean makeOneAfter(long fit) throws IOException {
        for (long later = fit + 1; later < size(); later++) {
            if (!Files.exists(file(later).path()) && tryToMake(later)) {
                return true;
            }
        }
        return false;
    }

    /** False if another is making it. */
    private boolean tryToMake(long fit) throws IOException {
        Path lock = folder.resolve("fit-" + (fit + 1) + ".lock");
        if (!LOCKED_HERE.add(lock)) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            boolean mine = channel.tryLock() != null;
            if (mine && file(fit).read(tables()).isEmpty()) {
                file(fit).write(fits.compute(fit, 1));
            }
            return mine;
        } finally {
            LOCKED_HERE.remove(lock);
        }
    }

    private RowsFile file(long fit) {
        return new RowsFile(folder.resolve("fit-" + (fit + 1)), identity + " " + fit);
    }
}
