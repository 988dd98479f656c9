package org.kith.shell;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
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

/** The entry point. */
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
public final class Kith {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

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

    private Kith() {}

    public static void main(String[] args) {
        Logs.configure(List.of(args));
        Console console = Console.system();
        Thread main = Thread.currentThread();
        var finished = new CountDownLatch(1);
        // A signal cancels the work, so that stores are closed and temporary folders removed on the way out.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            console.hangUp();
            main.interrupt();
            var unused = Uninterruptibles.awaitUninterruptibly(finished, PATIENCE);
        }));
        int status;
        try {
            status = run(console, args);
        } finally {
            finished.countDown();
        }
        System.exit(status);
    }

    /** Returns the exit status. */
    static int run(Console console, String... args) {
        List<String> words = List.of(args);
        var printer = new Printer(console, words.contains(JsonOption.NAME), words.contains("--debug"));
        Status status = run(Syntax.of(new Kith()), printer, args);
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
            String number =
                    Objects.requireNonNullElse(Kith.class.getPackage().getImplementationVersion(), "(unpackaged)");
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
