package episweep.spark;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.job.Jobs;
import episweep.sweep.Sweep;
import episweep.sweep.table.Range;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetFolderTest {
    /** Local files that, as on HDFS, are not renamed over. It notes each part that is deleted. */
    public static final class NoOverwriting extends RawLocalFileSystem {
        static final List<Path> DELETED_PARTS = new ArrayList<>();

        @Override
        public URI getUri() {
            return URI.create("strict:///");
        }

        @Override
        public boolean rename(Path from, Path to) throws IOException {
            return !exists(to) && super.rename(from, to);
        }

        @Override
        public boolean delete(Path path, boolean recursive) throws IOException {
            if (path.getName().endsWith(".parquet")) {
                DELETED_PARTS.add(path);
            }
            return super.delete(path, recursive);
        }
    }

    @Test
    void aTaskThatRunsTwiceNeverTakesTheFinishedPartAway(@TempDir File root) throws IOException {
        Configuration hadoop = new Configuration();
        hadoop.set("fs.strict.impl", NoOverwriting.class.getName());
        ParquetFolder folder = new ParquetFolder("strict://" + root, hadoop);
        Sweep sweep = new Sweep(Jobs.parse("{model: sir, time: 0}", "job", root.toPath(), List.of()));
        Range part = new Range(0, 1);
        folder.claim(ParquetFolder.HEADING + " one", false);
        folder.claim(ParquetFolder.HEADING + " two", true);
        folder.write(sweep, part, ParquetFolder.HEADING + " two");
        folder.write(sweep, part, ParquetFolder.HEADING + " two");
        assertThat(NoOverwriting.DELETED_PARTS).isEmpty();
        assertThat(folder.counts(sweep.tables().get(0), part).regimes()).hasSize(1);
        assertThat(new File(root, "_drafts")).isEmptyDirectory();
    }
}
