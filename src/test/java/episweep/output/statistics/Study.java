package episweep.output.statistics;

import episweep.input.design.Design;
import episweep.input.design.Distribution;
import episweep.input.design.Sample;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.text.Location;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.StoredRows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A finished sweep whose results are given functions of the design's values. */
final class Study implements StoredRows {
    private final Design design;
    private final Map<String, ToDoubleFunction<double[]>> numbers = new LinkedHashMap<>();
    private final Map<String, Function<double[], String>> texts = new LinkedHashMap<>();

    /** Rows of values, each with a label if a name for it is given. */
    record Listed(List<String> names, List<String> labels, double[]... rows) implements Design.Axis {
        @Override
        public long size() {
            return rows.length;
        }

        @Override
        public void values(long index, double[] into, int offset) {
            System.arraycopy(rows[(int) index], 0, into, offset, names.size());
        }

        @Override
        public List<String> labelsAt(long index) {
            return labels.stream().map(label -> label + " " + index).toList();
        }
    }

    /** One row of a table of statistics. */
    record Row(Rows rows, int row) {
        double number(String column) {
            return rows.number(row, rows.table().indexOf(column));
        }

        String text(String column) {
            return rows.text(row, rows.table().indexOf(column));
        }
    }

    /** Both tables. */
    record Answer(List<Rows> tables) {
        List<Row> summaries(String output) {
            return of(tables.get(0), output);
        }

        /** By scenario, then by parameter. */
        List<Row> indices(String output, String method) {
            return of(tables.get(1), output).stream()
                    .filter(row -> row.text("method").equals(method))
                    .toList();
        }

        private static List<Row> of(Rows rows, String output) {
            return IntStream.range(0, rows.size())
                    .mapToObj(row -> new Row(rows, row))
                    .filter(row -> row.text("output").equals(output))
                    .toList();
        }
    }

    Study(Design.Axis... axes) {
        design = new Design(List.of(axes));
    }

    static Design.Axis line(String name, double... values) {
        return new Listed(
                List.of(name),
                List.of(),
                Arrays.stream(values).mapToObj(v -> new double[] {v}).toArray(double[][]::new));
    }

    /** Of {@code x0}, {@code x1} and so on, uniform from −π to π. */
    static Sample sample(Sample.Method method, int points, long seed, int parameters) {
        Distribution uniform = new Distribution(Distribution.Family.UNIFORM, List.of(-Math.PI, Math.PI), -4, 4);
        return new Sample(
                method,
                points,
                seed,
                IntStream.range(0, parameters)
                        .mapToObj(p -> new Sample.Varied("x" + p, uniform))
                        .toList());
    }

    Study with(String name, ToDoubleFunction<double[]> output) {
        numbers.put(name, output);
        return this;
    }

    Study withText(String name, Function<double[], String> output) {
        texts.put(name, output);
        return this;
    }

    /** Asks for these outputs, or else for all the numbers. */
    Job job(String... outputs) {
        Location where = Location.of("study.yaml");
        Model model = new Model(
                new Model.Heading("none", "", "", "", where),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                new Model.Infection(List.of(), List.of(), List.of(), List.of(), where));
        List<String> asked = outputs.length == 0 ? List.copyOf(numbers.keySet()) : List.of(outputs);
        return new Job(
                "study",
                Experiment.of(model, design.names()),
                design,
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.of(new Job.Statistics(asked, where)),
                false,
                Optional.empty());
    }

    Answer answer(String... outputs) {
        Statistics statistics = new Statistics(job(outputs), this);
        return new Answer(statistics.compute(0, (int) statistics.size()));
    }

    double[] point(long index) {
        double[] point = new double[design.names().size()];
        design.values(index, point);
        return point;
    }

    @Override
    public Table table() {
        List<Column> columns = new ArrayList<>(List.of(new Column("run", Column.Type.COUNT, "")));
        design.names().forEach(name -> columns.add(new Column(name, Column.Type.NUMBER, "")));
        design.labels().forEach(name -> columns.add(new Column(name, Column.Type.TEXT, "")));
        numbers.keySet().forEach(name -> columns.add(new Column(name, Column.Type.NUMBER, "")));
        texts.keySet().forEach(name -> columns.add(new Column(name, Column.Type.TEXT, "")));
        return new Table("results", columns);
    }

    @Override
    public long size() {
        return design.size();
    }

    @Override
    public Rows read(List<String> columns, long first, int count) {
        Table all = table();
        Rows rows = new Rows(
                new Table(
                        "results",
                        columns.stream()
                                .map(name -> all.columns().get(all.indexOf(name)))
                                .toList()),
                count);
        double[] point = point(0);
        for (int row = 0; row < count; row++) {
            design.values(first + row, point);
            for (int c = 0; c < columns.size(); c++) {
                if (texts.containsKey(columns.get(c))) {
                    rows.set(row, c, texts.get(columns.get(c)).apply(point));
                } else {
                    rows.set(row, c, numbers.get(columns.get(c)).applyAsDouble(point));
                }
            }
        }
        return rows;
    }
}
