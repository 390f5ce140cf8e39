package episweep.spark;

import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** One Parquet file in the making. An empty cell is a null. */
final class ParquetTable implements Closeable {
    /** A row group is held in memory until it is full, by every core of an executor at once. */
    private static final long ROW_GROUP_BYTES = 32 << 20;

    private final ParquetWriter<Row> writer;

    private record Row(Rows rows, int index) {}

    /** Opens the file; {@code footer} is asked when it is closed. */
    ParquetTable(OutputFile file, Table table, Configuration hadoop, Supplier<Map<String, String>> footer)
            throws IOException {
        writer = new Builder(file, new Cells(table, footer))
                .withConf(hadoop)
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .build();
    }

    void add(Rows rows) throws IOException {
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
                Column.Type type = columns[c].type();
                if (type == Column.Type.TEXT ? rows.text(r, c).isEmpty() : Double.isNaN(rows.number(r, c))) {
                    continue;
                }
                out.startField(columns[c].name(), c);
                switch (type) {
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
