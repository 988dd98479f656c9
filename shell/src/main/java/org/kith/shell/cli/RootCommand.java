package org.kith.shell.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Objects;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Console;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** {@code kith} itself: reads the command line, and runs the program that it names. */
@Command(
        name = "kith",
        description = "A peer-to-peer RDF store, with a shell and a testbed.",
        footer = {"", "Start with 'kith demo'. Exit status: 0 done, 1 failed, 2 wrong usage, 3 incomplete."},
        subcommands = {
            DemoProgram.class,
            ShellProgram.class,
            NodeProgram.class,
            KeygenProgram.class,
            HopsProgram.class,
            ExperimentProgram.class,
            TopologyProgram.class,
            CompletionProgram.class,
            ReferenceProgram.class
        })
public final class RootCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show stack traces with errors.")
    boolean debug;

    private RootCommand() {}

    /** Returns the exit status. */
    public static int run(Console console, String... args) {
        List<String> words = List.of(args);
        var printer = new Printer(console, words.contains(JsonFlag.NAME), words.contains("--debug"));
        Status status = run(Syntax.of(new RootCommand()), printer, args);
        console.out().flush();
        return status.exitCode();
    }

    private static Status run(CommandLine syntax, Printer printer, String[] args) {
        CommandLine chosen;
        try {
            chosen = requireNonNull(Iterables.getLast(syntax.parseArgs(args).asCommandLineList()));
        } catch (ParameterException e) {
            String help = e.getCommandLine().getCommandSpec().qualifiedName() + " --help";
            return printer.fail(name(e.getCommandLine()), "", UsageException.of(e, help));
        }
        try {
            return run(syntax, chosen, printer);
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            return printer.fail(name(chosen), "", e);
        }
    }

    private static Status run(CommandLine syntax, CommandLine chosen, Printer printer) {
        if (syntax.isVersionHelpRequested()) {
            String number = Objects.requireNonNullElse(
                    RootCommand.class.getPackage().getImplementationVersion(), "(unpackaged)");
            return printer.print("version", Reply.line("kith " + number, "version", number));
        }
        if (syntax.getParseResult().asCommandLineList().stream().anyMatch(CommandLine::isUsageHelpRequested)) {
            return printer.print("help", Syntax.usage(chosen));
        }
        if (chosen.getCommand() instanceof Program program) {
            return program.run(printer);
        }
        printer.note(Syntax.usage(chosen));
        throw new UsageException("name one of the commands "
                + String.join(", ", chosen.getSubcommands().keySet()));
    }

    private static String name(CommandLine command) {
        return command.getCommandSpec().qualifiedName().replaceFirst("^kith ", "");
    }
}
