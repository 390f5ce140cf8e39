package episweep.sweep;

import static episweep.table.Column.Type.COUNT;
import static episweep.table.Column.Type.NUMBER;
import static episweep.table.Column.Type.TEXT;

import episweep.job.Job;
import episweep.table.Column;
import episweep.table.Table;
import episweep.text.InputException;
import episweep.text.Location;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The columns of the results, in their order. */
final class ResultColumns {
    static final Column RUN = new Column("run", COUNT, "the run's number, from 1");

    private static final Column OUTCOME = new Column("outcome", TEXT, "what the run did by its end");
    private static final Column NOTE = new Column("note", TEXT, "why a run failed or a value is missing");

    private static final List<Column> VERDICT = List.of(
            new Column("r0", NUMBER, "the reproduction number at the disease-free equilibrium"),
            new Column("r_initial", NUMBER, "the same at the initial values, without their infected"),
            new Column("regime", TEXT, "which equilibria exist and are stable"),
            OUTCOME,
            new Column("dfe_stability", TEXT, "the stability of the disease-free equilibrium"),
            new Column("dfe_growth", NUMBER, "the largest real part of its eigenvalues"),
            new Column("endemic_count", COUNT, "how many non-negative equilibria have infection"),
            new Column("endemic_stability", TEXT, "the stability of the chief endemic equilibrium"),
            new Column("endemic_growth", NUMBER, "the largest real part of its eigenvalues"),
            new Column("endemic_frequency", NUMBER, "the imaginary part of that eigenvalue"));

    private static final List<Column> EPIDEMIC = List.of(
            new Column("peak_infected", NUMBER, "the most infected at one time"),
            new Column("peak_time", NUMBER, "when that first was"),
            new Column("total_infections", NUMBER, "the integral of new infections"));

    private ResultColumns() {}

    /** The results of a job whose method of integration adds some columns of its own. */
    static Table of(Job job, List<Column> added) {
        boolean epidemic = !job.model().infection().infected().isEmpty();
        List<Column> computed = new ArrayList<>(epidemic ? VERDICT : List.of(OUTCOME));
        if (epidemic) {
            computed.addAll(compartments(job, "dfe_", " at the disease-free equilibrium"));
            computed.addAll(compartments(job, "endemic_", " at the chief endemic equilibrium"));
        }
        computed.addAll(compartments(job, "final_", " at the end"));
        computed.addAll(epidemic ? EPIDEMIC : List.of());
        for (Job.Output output : job.outputs()) {
            String measure = output.measure().name().toLowerCase(Locale.ROOT);
            computed.add(new Column(output.name(), NUMBER, "the job's own " + measure));
        }
        computed.addAll(added);
        computed.add(NOTE);
        refuseTwins(job, computed);

        Set<String> taken = new HashSet<>(Set.of(RUN.name()));
        computed.forEach(column -> taken.add(column.name().toLowerCase(Locale.ROOT)));
        List<Column> columns = new ArrayList<>(List.of(RUN));
        job.design().names().forEach(name -> columns.add(new Column(free(name, taken), NUMBER, "a varied value")));
        job.design().labels().forEach(name -> columns.add(new Column(free(name, taken), TEXT, "a label")));
        columns.addAll(computed);
        return new Table("results", List.copyOf(columns));
    }

    /** A table of {@code run}, {@code t} and these quantities. */
    static Table timeCourse(String name, List<String> quantities) {
        Set<String> taken = new HashSet<>(Set.of(RUN.name(), "t"));
        List<Column> columns = new ArrayList<>(List.of(RUN, new Column("t", NUMBER, "the time")));
        for (String quantity : quantities) {
            String own = quantity;
            while (!taken.add(own)) {
                own = "param_" + own;
            }
            columns.add(new Column(own, NUMBER, quantity + " at that time"));
        }
        return new Table(name, List.copyOf(columns));
    }

    private static List<Column> compartments(Job job, String prefix, String when) {
        return job.model().compartmentNames().stream()
                .map(name -> new Column(prefix + name, NUMBER, name + when))
                .toList();
    }

    private static void refuseTwins(Job job, List<Column> computed) {
        Set<String> names = new HashSet<>();
        Stream.concat(Stream.of(RUN), computed.stream()).map(Column::name).forEach(name -> {
            if (!names.add(name)) {
                throw new InputException(
                        Location.of(job.name()),
                        "the results would have two columns named \"" + name + "\"",
                        "give the output or the compartment another name");
            }
        });
    }

    private static String free(String name, Set<String> taken) {
        return taken.add(name.toLowerCase(Locale.ROOT)) ? name : free("param_" + name, taken);
    }
}
