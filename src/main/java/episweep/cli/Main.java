package episweep.cli;

import episweep.batch.spring.WarmUp;
import episweep.cli.console.CheckedOutput;
import episweep.cli.console.Exit;
import episweep.cli.console.StopSignal;
import episweep.cli.console.Subcommand;
import episweep.cli.folder.PruneCommand;
import episweep.cli.folder.QueryCommand;
import episweep.cli.folder.ReportCommand;
import episweep.cli.folder.StatusCommand;
import episweep.cli.folder.VerifyCommand;
import episweep.cli.sweep.MergeCommand;
import episweep.cli.sweep.RunCommand;
import episweep.cli.sweep.ScheduleCommand;
import episweep.input.text.Spelling;
import episweep.numerics.compile.Kernel;
import episweep.output.store.Release;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The program {@code episweep}. */
@Command(
        name = "episweep",
        description = "Sweeps epidemic models over parameter ranges.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "",
            "Exit codes: 0 done, 2 bad input, 3 failed runs under --strict,",
            "4 folder in use by another run, 1 anything else."
        })
public final class Main {
    /** In the order of the help. */
    private static final List<Class<? extends Subcommand>> COMMANDS = List.of(
            RunCommand.class,
            AnalyzeCommand.class,
            SimulateCommand.class,
            BifurcateCommand.class,
            QueryCommand.class,
            StatusCommand.class,
            ReportCommand.class,
            VerifyCommand.class,
            PruneCommand.class,
            MergeCommand.class,
            ScheduleCommand.class,
            ModelsCommand.class,
            NewCommand.class,
            ImportCommand.class);

    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @CommandLine.Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean showVersion;

    private Main() {}

    public static void main(String[] args) {
        Jvm.prepare();
        if (args.length > 0 && args[0].equals("run")) {
            WarmUp.startIfAProcessorIsSpare();
        }
        PrintWriter out = new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new CheckedOutput(), StandardCharsets.UTF_8)));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        int code = execute(out, err, args);
        if (!StopSignal.exiting()) {
            System.exit(code);
        }
    }

    /** Runs one command, and returns its exit code. Data goes to {@code out} and messages to {@code err}. */
    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        try {
            CommandLine line = commandLine(args).setOut(out).setErr(err);
            int code = line.execute(args);
            out.flush();
            return code;
        } catch (OutOfMemoryError | CheckedOutput.Closed fault) {
            return Exit.explain(fault, err);
        } finally {
            err.flush();
        }
    }

    static CommandLine commandLine(String... args) {
        CommandLine line = new CommandLine(new Main());
        line.getCommandSpec().versionProvider(Main::version);
        // Reading a command's annotations takes milliseconds, so only the one that is named is read.
        List<Class<? extends Subcommand>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line.setExpandAtFiles(false)
                .setParameterExceptionHandler((fault, given) -> refuse(fault))
                .setExecutionExceptionHandler((fault, command, parsed) -> Exit.explain(fault, command.getErr()));
    }

    /** The kernel is named because nothing else would show that a Java lacks the vector module. */
    private static String[] version() {
        Kernel kernel = Kernel.vector();
        return new String[] {
            "episweep " + Release.VERSION,
            "Java " + System.getProperty("java.version") + ", "
                    + (kernel.isVector() ? "vectors of " + kernel.vectorLength() + " doubles" : "no vectors")
        };
    }

    private static int refuse(ParameterException fault) {
        CommandLine command = fault.getCommandLine();
        PrintWriter err = command.getErr();
        String name = command.getCommandSpec().qualifiedName();
        if (fault instanceof UnmatchedArgumentException unknown
                && (unknown.isUnknownOption() || command.getParent() == null)) {
            String word = unknown.getUnmatched().get(0).split("=", -1)[0];
            boolean option = unknown.isUnknownOption();
            List<String> known = option
                    ? command.getCommandSpec().options().stream()
                            .map(CommandLine.Model.OptionSpec::longestName)
                            .toList()
                    : List.copyOf(command.getSubcommands().keySet());
            err.println(name + ": there is no " + (option ? "option " : "command ") + Spelling.quoted(word));
            err.println("  " + Spelling.hint(word, known));
        } else if (command.getParent() == null) {
            command.usage(err);
        } else {
            err.println(name + ": " + fault.getMessage());
            err.println("  \"" + name + " --help\" shows how it is used");
        }
        return Exit.BAD_INPUT;
    }
}
