package episweep.output.store.h2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.output.store.folder.StorageException;
import episweep.sweep.table.Column;
import episweep.sweep.table.Range;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageAppenderTest {
    private Path file;
    private Database database;
    private Table shape;
    private SqlTable table;

    @BeforeEach
    void open(@TempDir Path folder) {
        file = folder.resolve("rows.mv.db");
        Database.create(file, folder.resolve("draft.mv.db"), "CREATE TABLE OTHER (X INT)");
        database = Database.forWriting(file);
    }

    @AfterEach
    void close() {
        database.close();
    }

    private void create(int width) {
        List<String> names = IntStream.range(0, width).mapToObj(c -> "C" + c).toList();
        shape = new Table(
                "t",
                names.stream()
                        .map(name -> new Column(name, Column.Type.NUMBER, ""))
                        .toList());
        table = new SqlTable(database, "T", names);
        table.create(shape);
    }

    /** Each cell is its row's key plus its column. */
    private void add(int firstKey, int count) {
        Rows rows = new Rows(shape, count);
        for (int r = 0; r < count; r++) {
            for (int c = 0; c < rows.width(); c++) {
                rows.set(r, c, firstKey + r + c);
            }
        }
        table.add(firstKey, SqlTable.Insertion.of(rows));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 40, 3000})
    void blocksOfAnySizeAreFoundAgainByKeyAndInOrder(int width) {
        create(width);
        Random random = new Random(width);
        int size = 0;
        while (size < 200_000 / width) {
            int count = random.nextInt(random.nextBoolean() ? 4 : 10 + 5000 / width);
            add(size + 1, count);
            size += count;
            assertThat(table.count()).isEqualTo(size);
        }
        database.execute("CHECKPOINT");
        database.close();
        database = Database.forWriting(file);
        table = new SqlTable(database, "T", table.columns());
        String misplaced = "SELECT COUNT(*) FROM T WHERE C0 <> _ROWID_ OR C%d <> _ROWID_ + %<d".formatted(width - 1);
        assertThat(database.number(misplaced)).isZero();
        assertThat(table.count()).isEqualTo(size);
        for (int key : random.ints(50, 1, size + 1).toArray()) {
            Rows found = new Rows(new Table("t", shape.columns().subList(0, 1)), 0);
            table.read(new Range(key, key + 1), new int[] {0}, found);
            assertThat(found.number(0, 0)).isEqualTo(key);
        }
    }

    @Test
    void aUsersIndexIsKeptUp() {
        create(2);
        add(1, 200);
        database.execute("CREATE INDEX MINE ON T (C1)");
        add(201, 200);
        assertThat(database.number("SELECT C0 FROM T USE INDEX (MINE) WHERE C1 = 301"))
                .isEqualTo(300);
    }

    @Test
    void aKeyThatIsTakenIsRefused() {
        create(1);
        add(1, 200);
        assertThatThrownBy(() -> add(150, 200)).isInstanceOf(StorageException.class);
        assertThat(table.count()).isEqualTo(200);
    }
}
