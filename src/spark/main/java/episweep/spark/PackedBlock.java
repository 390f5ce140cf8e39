package episweep.spark;

import episweep.batch.step.Block;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * The rows of some consecutive runs, packed for the way to the driver. On a grid most cells repeat the one above, so a
 * row is a bit for each column, and then only the numbers that changed. The texts that changed are kept beside them.
 */
final class PackedBlock implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Range runs;
    private final byte[] bytes;
    private final String[] texts;

    PackedBlock(Range runs, List<Rows> tables) {
        this.runs = runs;
        int most = tables.stream()
                .mapToInt(rows -> Integer.BYTES + rows.size() * (maskBytes(rows) + rows.width() * Double.BYTES))
                .sum();
        ByteBuffer out = ByteBuffer.allocate(most).order(ByteOrder.LITTLE_ENDIAN);
        List<String> changedTexts = new ArrayList<>();
        for (Rows rows : tables) {
            out.putInt(rows.size());
            for (int r = 0; r < rows.size(); r++) {
                packRow(rows, r, out, changedTexts);
            }
        }
        bytes = Arrays.copyOf(out.array(), out.position());
        texts = changedTexts.toArray(String[]::new);
    }

    private static void packRow(Rows rows, int r, ByteBuffer out, List<String> changedTexts) {
        int mask = out.position();
        out.position(mask + maskBytes(rows));
        for (int c = 0; c < rows.width(); c++) {
            if (rows.repeats(r, c)) {
                continue;
            }
            out.put(mask + c / Byte.SIZE, (byte) (out.get(mask + c / Byte.SIZE) | (1 << (c % Byte.SIZE))));
            if (rows.isText(c)) {
                changedTexts.add(rows.text(r, c));
            } else {
                out.putDouble(rows.number(r, c));
            }
        }
    }

    Block unpack(List<Table> tables) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        Iterator<String> changedTexts = Arrays.asList(texts).iterator();
        List<Rows> all = new ArrayList<>();
        for (Table table : tables) {
            Rows rows = new Rows(table, in.getInt());
            for (int r = 0; r < rows.size(); r++) {
                unpackRow(rows, r, in, changedTexts);
            }
            all.add(rows);
        }
        return Block.of(runs, all);
    }

    private static void unpackRow(Rows rows, int r, ByteBuffer in, Iterator<String> changedTexts) {
        int mask = in.position();
        in.position(mask + maskBytes(rows));
        for (int c = 0; c < rows.width(); c++) {
            boolean changed = (in.get(mask + c / Byte.SIZE) & (1 << (c % Byte.SIZE))) != 0;
            if (rows.isText(c)) {
                rows.set(r, c, changed ? changedTexts.next() : rows.text(r - 1, c));
            } else {
                rows.set(r, c, changed ? in.getDouble() : rows.number(r - 1, c));
            }
        }
    }

    private static int maskBytes(Rows rows) {
        return (rows.width() + Byte.SIZE - 1) / Byte.SIZE;
    }
}
