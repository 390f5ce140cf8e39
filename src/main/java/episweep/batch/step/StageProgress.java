package episweep.batch.step;

import episweep.output.store.folder.ByteCount;
import episweep.output.store.folder.OutputFolder;
import episweep.output.store.folder.Progress;
import episweep.sweep.table.Range;

/** Tells the listener and the command {@code status} how far a stage has got. */
public final class StageProgress {
    private static final double SECONDS_BETWEEN_POSTS = 0.5;

    private final String stage;
    private final Range left;
    private final OutputFolder folder;
    private final RunListener listener;
    private final RecentRate rate = new RecentRate();
    private final long startNanos = System.nanoTime();
    private double nextPost;
    private boolean diskChecked;

    /** The stage has {@code left.end()} items, of which {@code left.first()} were done before. */
    public StageProgress(String stage, Range left, OutputFolder folder, RunListener listener) {
        this.stage = stage;
        this.left = left;
        this.folder = folder;
        this.listener = listener;
    }

    public void report(long done) {
        double seconds = (System.nanoTime() - startNanos + 1) / 1e9;
        Progress progress = new Progress(stage, done, left.end(), rate.at(seconds, done - left.first()));
        if (seconds >= nextPost) {
            progress.post(folder);
            nextPost = seconds + SECONDS_BETWEEN_POSTS;
        }
        listener.progress(progress);
    }

    /** Warns if the items that are left would not fit on the disk, judging by the first block. */
    void checkDiskOnce(Block block) {
        double needed = (double) block.diskBytes() / (double) block.items().size() * (double) left.size();
        if (!diskChecked && needed > (double) folder.freeBytes()) {
            listener.warning(folder.path() + " needs about " + ByteCount.text(needed) + " more, and the disk has "
                    + ByteCount.text((double) folder.freeBytes()) + " free; if it fills, make room and run again");
        }
        diskChecked = true;
    }
}
