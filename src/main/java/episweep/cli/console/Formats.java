package episweep.cli.console;

import episweep.output.store.folder.Progress;
import episweep.output.text.Prose;
import episweep.sweep.Shard;
import java.time.Duration;
import java.util.Locale;

/** Counts, times and progress as a person reads them, the same in every locale. */
public final class Formats {
    private Formats() {}

    public static String sweep(String name, Shard shard) {
        return shard.isWhole() ? name : name + ", shard " + shard;
    }

    public static String time(Duration time) {
        if (time.toHours() > 0) {
            return time.toHours() + " h " + time.toMinutesPart() + " min";
        } else if (time.toMinutes() > 0) {
            return time.toMinutes() + " min " + time.toSecondsPart() + " s";
        }
        int tenths = time.toMillisPart() / 100;
        return time.toSeconds() + (tenths == 0 ? "" : "." + tenths) + " s";
    }

    public static String progress(Progress progress) {
        if (progress.total() <= 1) {
            return progress.stage();
        }
        String line = progress.stage() + ": " + Prose.count(progress.done()) + " of " + Prose.count(progress.total())
                + " (" + 100 * progress.done() / progress.total() + "%)";
        double rate = progress.perSecond();
        String speed = rate < 10 ? String.format(Locale.ROOT, "%.2f", rate) : Prose.count(Math.round(rate));
        return progress.timeLeft()
                .map(left -> line + ", " + speed + " a second, " + time(left) + " left")
                .orElse(line);
    }
}
