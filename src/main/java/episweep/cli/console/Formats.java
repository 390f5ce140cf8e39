package episweep.cli.console;

import episweep.output.store.folder.Progress;
import episweep.output.text.Prose;
import episweep.sweep.Shard;
import episweep.sweep.fit.StoredFit.FitRow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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

    /** The estimates of a single fit, or how many of several converged. */
    static List<String> fits(List<FitRow> fits) {
        if (fits.size() != 1) {
            long converged = fits.stream().filter(FitRow::converged).count();
            return fits.isEmpty() ? List.of() : List.of("fit: " + converged + " of " + fits.size() + " converged");
        }
        FitRow fit = fits.get(0);
        List<String> lines = new ArrayList<>();
        if (!Double.isNaN(fit.logLikelihood())) {
            lines.add("fit: " + fit.observations() + " observations, log-likelihood "
                    + Prose.number(fit.logLikelihood(), 6));
            int width = fit.estimates().stream()
                    .mapToInt(row -> row.parameter().length())
                    .reduce(20, Math::max);
            fit.estimates()
                    .forEach(row -> lines.add(String.format(
                            Locale.ROOT,
                            "  %-" + width + "s %13s  %s",
                            row.parameter(),
                            Prose.number(row.estimate(), 4),
                            row.identifiable()
                                    ? Prose.number(row.low(), 4) + " to " + Prose.number(row.high(), 4)
                                    : "not identifiable")));
        }
        return lines;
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
