package episweep.output.store;

import episweep.output.store.folder.StorageException;
import episweep.sweep.RunCounts;
import episweep.sweep.SweepKey;
import episweep.sweep.table.Table;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Checks a stored sweep against the checksums and counts that were stored with it. */
public final class Verification {

    private final StoredSweep sweep;
    private final List<String> faults = new ArrayList<>();

    private Verification(StoredSweep sweep) {
        this.sweep = sweep;
    }

    /** Refuses a computed sweep that lacks a table or some rows. It reads no row, and so takes no time. */
    public static void requireComplete(StoredSweep sweep) {
        Verification check = new Verification(sweep);
        check.completeness();
        sweep.tables().forEach(table -> check.attempt(table, () -> table.requireRowCount(true)));
        check.refuseFaults();
    }

    /** Refuses a sweep in which anything is no longer as it was stored. It reads every row. */
    public static void requireUnchanged(StoredSweep sweep, BooleanSupplier cancelled) {
        Verification check = new Verification(sweep);
        check.everyRow(cancelled);
        check.refuseFaults();
    }

    /** All that is no longer as it was stored, in the database and in those of the sweep's CSV files that are in place. */
    public static List<String> faults(StoredSweep sweep) {
        Verification check = new Verification(sweep);
        check.everyRow(() -> false);
        sweep.tables().stream()
                .filter(table -> sweep.folder().holds(sweep.key(), table.fileName()))
                .forEach(check::file);
        return check.faults;
    }

    private void completeness() {
        SweepStatus status = sweep.status();
        long runs = status.runsHere().size();
        long stored = sweep.table(Table.RESULTS).map(StoredTable::size).orElse(0L);
        if (stored != runs || status.runsDone() != runs) {
            faults.add(StoredTable.label(Table.RESULTS, sweep.id()) + " does not hold the " + runs + " runs of sweep "
                    + sweep.id());
        }
        sweep.database()
                .texts(
                        "SELECT TABLE_NAME FROM SWEEP_COLUMNS WHERE SWEEP = ?1 EXCEPT SELECT NAME FROM SWEEP_TABLES WHERE SWEEP = ?1",
                        sweep.id())
                .forEach(name -> faults.add(StoredTable.label(name, sweep.id()) + " is missing from sweep_tables"));
    }

    private void everyRow(BooleanSupplier cancelled) {
        SweepStatus status = sweep.status();
        if (!SweepKey.of(sweep.jobText(), sweep.key().engine(), sweep.key().shard())
                .equals(sweep.key())) {
            faults.add("the job of sweep " + sweep.id() + " in the table sweeps is not the one that was stored");
        }
        if (status.finished().isPresent()) {
            completeness();
        }
        for (StoredTable table : sweep.tables()) {
            attempt(table, () -> {
                table.requireRowCount(status.finished().isPresent());
                RunCounts counted = table.export(text -> {}, cancelled);
                if (table.table().name().equals(Table.RESULTS) && !counted.equals(status.counts())) {
                    faults.add("the counts in sweeps and sweep_regimes are not those of " + table.label());
                }
            });
        }
    }

    private void attempt(StoredTable table, Runnable check) {
        try {
            check.run();
        } catch (StorageException.Damaged fault) {
            faults.add(
                    fault.sign().contains(table.label())
                            ? fault.sign()
                            : table.label() + " cannot be read: " + fault.sign());
        }
    }

    private void file(StoredTable table) {
        Path file = sweep.folder().path().resolve(table.fileName());
        Checksum.Running checksum = new Checksum.Running();
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            checksum.addRest(in);
        } catch (IOException fault) {
            throw StorageException.unreadable(file, fault);
        }
        if (!checksum.value().equals(table.checkpoint().csv())) {
            faults.add(table.fileName()
                    + " has changed since it was written; delete it and run the job again to restore it");
        }
    }

    private void refuseFaults() {
        if (!faults.isEmpty()) {
            throw StorageException.damaged(sweep.database().file(), String.join("; ", faults), null);
        }
    }
}
