package episweep.batch;

import episweep.input.job.Job;
import episweep.output.store.StoredSweep;
import episweep.output.store.StoredTable;
import episweep.output.store.SweepStatus;
import episweep.sweep.table.StoredRows;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** What a stage is built from: the job, and all that the stages before it stored. Threads may share it. */
public final class StageInputs {
    private final JobPlan plan;
    private final SweepStatus status;
    private final Map<String, Long> regimes;
    private final List<String> messages;
    private final Map<String, StoredRows> tables = new HashMap<>();
    private final Consumer<String> tell;

    StageInputs(JobPlan plan, StoredSweep sweep, Consumer<String> tell) {
        this.plan = plan;
        this.tell = tell;
        status = sweep.status();
        regimes = sweep.regimes();
        messages = sweep.messages();
        sweep.tableNames().forEach(name -> tables.put(name, sweep.table(name).orElseThrow()));
    }

    public Job job() {
        return plan.job();
    }

    /** The resolved job, with its model and table written out. */
    public String jobText() {
        return plan.text();
    }

    public SweepStatus status() {
        return status;
    }

    /** How many runs fell in each regime, the commonest first. */
    public Map<String, Long> regimes() {
        return regimes;
    }

    public StoredRows results() {
        return table(StoredTable.RESULTS).orElseThrow();
    }

    public Optional<StoredRows> table(String name) {
        return Optional.ofNullable(tables.get(name));
    }

    /** What the earlier stages told the user. */
    public List<String> messages() {
        return messages;
    }

    /**
     * Tells the user something, as a warning after the summary. A stage of tables may call this while it is built or
     * computed: the message is stored with the rows, so it outlives an interruption, and is shown only once.
     */
    public void tell(String message) {
        tell.accept(message);
    }
}
