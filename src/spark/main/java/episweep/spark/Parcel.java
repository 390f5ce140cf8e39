package episweep.spark;

import episweep.batch.Block;
import episweep.sweep.table.Column;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows of some consecutive runs, packed for the way to the driver. On a grid most cells repeat the one above, so a
 * row is a bit for each column, and then only the numbers that changed. The texts that changed are kept beside them.
 */
final class Parcel implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long first;
    private final int count;
    private final byte[] bytes;
    private final String[] texts;

    Parcel(long first, int count, List<Rows> tables) {
        this.first = first;
        this.count = count;
        int most = 0;
        for (Rows rows : tables) {
            int width = rows.table().columns().size();
            most += Integer.BYTES + rows.size() * (maskBytes(width) + width * Double.BYTES);
        }
        ByteBuffer out = ByteBuffer.allocate(most).order(ByteOrder.LITTLE_ENDIAN);
        List<String> changed = new ArrayList<>();
        for (Rows rows : tables) {
            boolean[] isText = textColumns(rows.table());
            out.putInt(rows.size());
            for (int r = 0; r < rows.size(); r++) {
                pack(rows, r, isText, out, changed);
            }
        }
        bytes = new byte[out.position()];
        out.get(0, bytes);
        texts = changed.toArray(String[]::new);
    }

    private static void pack(Rows rows, int r, boolean[] isText, ByteBuffer out, List<String> changed) {
        int mask = out.position();
        out.position(mask + maskBytes(isText.length));
        for (int c = 0; c < isText.length; c++) {
            if (r > 0 && repeats(rows, r, c, isText[c])) {
                continue;
            }
            out.put(mask + c / 8, (byte) (out.get(mask + c / 8) | (1 << (c % 8))));
            if (isText[c]) {
                changed.add(rows.text(r, c));
            } else {
                out.putDouble(rows.number(r, c));
            }
        }
    }

    private static boolean repeats(Rows rows, int r, int c, boolean isText) {
        return isText
                ? rows.text(r, c).equals(rows.text(r - 1, c))
                : Double.compare(rows.number(r, c), rows.number(r - 1, c)) == 0;
    }

    Block block(List<Table> tables) {
        return Block.of(first, count, rows(tables));
    }

    List<Rows> rows(List<Table> tables) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        List<Rows> all = new ArrayList<>();
        int nextText = 0;
        for (Table table : tables) {
            Rows rows = new Rows(table, in.getInt());
            boolean[] isText = textColumns(table);
            for (int r = 0; r < rows.size(); r++) {
                nextText = unpack(in, nextText, isText, rows, r);
            }
            all.add(rows);
        }
        return all;
    }

    private int unpack(ByteBuffer in, int firstText, boolean[] isText, Rows rows, int r) {
        int nextText = firstText;
        int mask = in.position();
        in.position(mask + maskBytes(isText.length));
        for (int c = 0; c < isText.length; c++) {
            boolean changed = (bytes[mask + c / 8] & (1 << (c % 8))) != 0;
            if (isText[c]) {
                rows.set(r, c, changed ? texts[nextText++] : rows.text(r - 1, c));
            } else {
                rows.set(r, c, changed ? in.getDouble() : rows.number(r - 1, c));
            }
        }
        return nextText;
    }

    private static int maskBytes(int width) {
        return (width + 7) / 8;
    }

    private static boolean[] textColumns(Table table) {
        boolean[] isText = new boolean[table.columns().size()];
        for (int c = 0; c < isText.length; c++) {
            isText[c] = table.columns().get(c).type() == Column.Type.TEXT;
        }
        return isText;
    }
}
