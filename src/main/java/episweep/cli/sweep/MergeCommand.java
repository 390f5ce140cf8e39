package episweep.cli.sweep;

import episweep.batch.RunOptions;
import episweep.batch.Runner;
import episweep.cli.console.Subcommand;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "merge", description = "Join a job's shards into one output folder.", sortOptions = false)
public final class MergeCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", arity = "1..*", description = "The folders of all the shards, in any order.")
    List<Path> shards = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The output folder.")
    Path out = Path.of("");

    @Mixin
    SweepOptions sweep = new SweepOptions();

    @Override
    public Integer call() {
        RunOptions options = sweep.in(out);
        return sweep.runAndShow(err(), listener -> Runner.merge(shards, options, listener));
    }
}
