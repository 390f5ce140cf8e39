package episweep.spark;

import episweep.sweep.RunCounts;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet file in the making. An empty cell is a null. The footer holds the counts of the file's runs, so that a
 * resumed sweep's summary needs no pass over the rows.
 */
final class ParquetTable implements Closeable {
    /** A row group is held in memory until it is full, by every core of an executor at once. */
    private static final long ROW_GROUP_BYTES = 32 << 20;

    private static final String REGIME = "episweep.regime.";
    private static final String FAILED = "episweep.failed";
    private static final String FIRST_FAILURE = "episweep.first_failure";

    private final ParquetWriter<Row> writer;
    private RunCounts counts = RunCounts.NONE;

    private record Row(Rows rows, int index) {}

    ParquetTable(Path file, Table table, Configuration hadoop) throws IOException {
        writer = new Builder(HadoopOutputFile.fromPath(file, hadoop), new Cells(table, this::footer))
                .withConf(hadoop)
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .build();
    }

    /** The counts in the footer of a finished file. */
    static RunCounts counts(Path file, Configuration hadoop) throws IOException {
        try (ParquetFileReader reader = ParquetFileReader.open(HadoopInputFile.fromPath(file, hadoop))) {
            Map<String, String> footer = reader.getFileMetaData().getKeyValueMetaData();
            Map<String, Long> regimes = footer.keySet().stream()
                    .filter(key -> key.startsWith(REGIME))
                    .collect(Collectors.toMap(
                            key -> key.substring(REGIME.length()), key -> Long.valueOf(footer.get(key))));
            return new RunCounts(
                    regimes, Long.parseLong(footer.getOrDefault(FAILED, "0")), footer.getOrDefault(FIRST_FAILURE, ""));
        }
    }

    private Map<String, String> footer() {
        Map<String, String> footer =
                new TreeMap<>(Map.of(FAILED, Long.toString(counts.failed()), FIRST_FAILURE, counts.firstFailure()));
        counts.regimes().forEach((regime, runs) -> footer.put(REGIME + regime, runs.toString()));
        return footer;
    }

    void add(Rows rows) throws IOException {
        counts = counts.plus(RunCounts.of(rows));
        for (int r = 0; r < rows.size(); r++) {
            writer.write(new Row(rows, r));
        }
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }

    private static Type field(Column column) {
        Types.PrimitiveBuilder<? extends Type> type = switch (column.type()) {
            case COUNT -> Types.optional(PrimitiveTypeName.INT64);
            case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE);
            case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN);
            case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
        };
        return type.named(column.name());
    }

    private static final class Cells extends WriteSupport<Row> {
        private final Table table;
        private final Column[] columns;
        private final Supplier<Map<String, String>> footer;
        private @Nullable RecordConsumer consumer;

        Cells(Table table, Supplier<Map<String, String>> footer) {
            this.table = table;
            this.footer = footer;
            columns = table.columns().toArray(Column[]::new);
        }

        @Override
        @SuppressWarnings("deprecation") // Parquet deprecates this method, and leaves it abstract.
        public WriteContext init(Configuration hadoop) {
            return new WriteContext(
                    new MessageType(
                            table.name(),
                            table.columns().stream().map(ParquetTable::field).toList()),
                    Map.of());
        }

        @Override
        public void prepareForWrite(RecordConsumer next) {
            consumer = next;
        }

        @Override
        public void write(Row row) {
            RecordConsumer out = Objects.requireNonNull(consumer);
            Rows rows = row.rows();
            int r = row.index();
            out.startMessage();
            for (int c = 0; c < columns.length; c++) {
                if (rows.isEmpty(r, c)) {
                    continue;
                }
                out.startField(columns[c].name(), c);
                switch (rows.type(c)) {
                    case COUNT -> out.addLong((long) rows.number(r, c));
                    case NUMBER -> out.addDouble(rows.number(r, c));
                    case FLAG -> out.addBoolean(rows.number(r, c) != 0);
                    case TEXT -> out.addBinary(Binary.fromString(rows.text(r, c)));
                }
                out.endField(columns[c].name(), c);
            }
            out.endMessage();
        }

        @Override
        public FinalizedWriteContext finalizeWrite() {
            return new FinalizedWriteContext(footer.get());
        }
    }

    private static final class Builder extends ParquetWriter.Builder<Row, Builder> {
        private final Cells cells;

        Builder(OutputFile file, Cells cells) {
            super(file);
            this.cells = cells;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation") // As above.
        protected WriteSupport<Row> getWriteSupport(Configuration hadoop) {
            return cells;
        }
    }
}
