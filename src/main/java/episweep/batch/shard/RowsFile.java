package episweep.batch.shard;

import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * The rows of some tables in a file, followed by a checksum.
 *
 * @param identity what the rows are of. It counts in the checksum, as the tables' columns do, so other rows never pass
 */
record RowsFile(Path path, String identity) {
    /** The file appears whole or not at all. Only one writer may be at work. */
    void write(List<Rows> tables) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        for (Rows rows : tables) {
            out.writeInt(rows.size());
            for (int row = 0; row < rows.size(); row++) {
                for (int column = 0; column < rows.width(); column++) {
                    if (rows.isText(column)) {
                        byte[] text = rows.text(row, column).getBytes(StandardCharsets.UTF_8);
                        out.writeInt(text.length);
                        out.write(text);
                    } else {
                        out.writeDouble(rows.number(row, column));
                    }
                }
            }
        }
        out.writeLong(checksum(tables.stream().map(Rows::table).toList(), bytes.toByteArray(), bytes.size()));
        Path draft = Files.write(path.resolveSibling(path.getFileName() + ".draft"), bytes.toByteArray());
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Empty if the file is missing, or is not as it was written. */
    Optional<List<Rows>> read(List<Table> shapes) throws IOException {
        byte[] bytes = Files.exists(path) ? Files.readAllBytes(path) : new byte[0];
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int length = bytes.length - Long.BYTES;
        return length < 0 || in.getLong(length) != checksum(shapes, bytes, length)
                ? Optional.empty()
                : Optional.of(shapes.stream().map(shape -> rows(shape, in)).toList());
    }

    private static Rows rows(Table shape, ByteBuffer in) {
        Rows rows = new Rows(shape, in.getInt());
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < rows.width(); column++) {
                if (rows.isText(column)) {
                    byte[] text = new byte[in.getInt()];
                    in.get(text);
                    rows.set(row, column, new String(text, StandardCharsets.UTF_8));
                } else {
                    rows.set(row, column, in.getDouble());
                }
            }
        }
        return rows;
    }

    private long checksum(List<Table> shapes, byte[] bytes, int length) {
        CRC32C checksum = new CRC32C();
        checksum.update(identity.getBytes(StandardCharsets.UTF_8));
        shapes.forEach(shape ->
                shape.columns().forEach(column -> checksum.update(column.name().getBytes(StandardCharsets.UTF_8))));
        checksum.update(bytes, 0, length);
        return checksum.getValue();
    }
}
