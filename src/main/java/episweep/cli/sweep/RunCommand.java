package episweep.cli.sweep;

import episweep.batch.RunOptions;
import episweep.cli.console.Subcommand;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Spelling;
import episweep.sweep.Shard;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Run a job, or resume it where it stopped.", sortOptions = false)
public final class RunCommand extends Subcommand {
    @Parameters(paramLabel = "JOB", description = "The job file.")
    Path file = Path.of("");

    @Option(names = "--out", paramLabel = "DIR", description = "The output folder (default: out/NAME).")
    @Nullable
    Path out;

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Change a parameter or an initial value.")
    List<String> sets = new ArrayList<>();

    @Option(names = "--shard", paramLabel = "K/N", description = "Compute only part K of N, for merge to join.")
    String part = "1/1";

    @Mixin
    SweepOptions sweep = new SweepOptions();

    @Mixin
    SparkOptions spark = new SparkOptions();

    @Override
    public Integer call() {
        Shard shard = shard();
        spark.check(out != null, shard);
        Job job = Jobs.read(file, sets);
        RunOptions options = sweep.in(out == null ? RunOptions.usualFolder(job, shard) : out);
        return sweep.runAndShow(err(), listener -> spark.run(job, shard, options, listener, err()));
    }

    private Shard shard() {
        Matcher numbers = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(part.strip());
        int index = numbers.matches() ? Integer.parseInt(numbers.group(1)) : 0;
        if (index == 0 || index > Integer.parseInt(numbers.group(2))) {
            throw new InputException(
                    Location.of("--shard"),
                    Spelling.quoted(part) + " is not a shard",
                    "write K/N with K from 1 to N, as in 2/8");
        }
        return new Shard(index, Integer.parseInt(numbers.group(2)));
    }
}
