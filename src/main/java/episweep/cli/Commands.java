package episweep.cli;

import java.util.List;

/** The subcommands, in the order of the help. Each is a picocli {@code @Command} that returns its exit code. */
final class Commands {
    static final List<Class<?>> ALL = List.of(
            RunCommand.class,
            AnalyzeCommand.class,
            SimulateCommand.class,
            BifurcateCommand.class,
            QueryCommand.class,
            StatusCommand.class,
            ReportCommand.class,
            MergeCommand.class,
            ScheduleCommand.class,
            ModelsCommand.class,
            NewCommand.class,
            ImportCommand.class);

    private Commands() {}
}
