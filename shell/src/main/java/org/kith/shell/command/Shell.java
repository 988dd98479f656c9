package org.kith.shell.command;

import java.io.Reader;
import java.io.StringReader;
import java.util.Collection;
import java.util.Set;
import java.util.function.Consumer;
import org.kith.shell.input.Completion;
import org.kith.shell.input.Prompt;
import org.kith.shell.input.Script;
import org.kith.shell.input.Statement;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import picocli.CommandLine;

/** Runs statements from scripts and from the prompt, and prints what comes of each. */
public final class Shell {
    private final Target target;
    private final Desk desk;
    private final Printer printer;
    private final boolean keepGoing;
    private final CommandLine commands = Syntax.of(new Commands());
    private final Set<String> names = commands.getSubcommands().keySet();

    private Status status = Status.DONE;
    private boolean ended;

    public Shell(Target target, Desk desk, Printer printer, boolean keepGoing) {
        this.target = target;
        this.desk = desk;
        this.printer = printer;
        this.keepGoing = keepGoing;
    }

    /** How the scripts went. What fails at the prompt has been seen there, and does not count. */
    public Status status() {
        return status;
    }

    /**
     * Runs a script, unless an earlier one has ended the run.
     *
     * @param source what errors call the script, or nothing where a line number would not help
     */
    public void run(Reader text, String source) {
        status = run(text, source, status, statement -> {});
    }

    /** Runs a script as if it were typed, so that each command stands above its answer. */
    public void perform(Reader text, String source) {
        status = run(text, source, status, statement -> {
            String typed = statement.sparql().isEmpty() ? statement.command() : statement.sparql();
            Page page = printer.page();
            page.line("");
            (prompt() + typed.indent(prompt().length()).strip()).lines().forEach(page::heading);
            printer.console().out().flush();
        });
    }

    /** Reads and runs entries until exit or Ctrl-D. */
    public void interact() {
        printer.note("Type SPARQL or 'help'. Tab completes, Ctrl-C cancels, Ctrl-D leaves.");
        try (var prompt = new Prompt(names, new Completion(commands.getCommandSpec(), this::values))) {
            while (isWanted()) {
                prompt.read(prompt())
                        .ifPresentOrElse(
                                entry -> run(new StringReader(entry), "", Status.DONE, statement -> {}),
                                () -> ended = true);
            }
        }
    }

    /** Whether it would run another command: nobody has said exit, and the process has not been told to end. */
    public boolean isWanted() {
        return !ended && !printer.console().isHungUp();
    }

    private String prompt() {
        return "kith " + target.name() + "> ";
    }

    private Status run(Reader text, String source, Status before, Consumer<Statement> announce) {
        var script = new Script(text, names);
        Status soFar = before;
        while (isWanted() && (keepGoing || !soFar.isFailure())) {
            Statement statement = script.next().orElse(null);
            if (statement == null) {
                break;
            }
            announce.accept(statement);
            String place = source.isEmpty() ? "" : source + ", line " + statement.line();
            soFar = soFar.then(printer.attempt(statement.name(), place, () -> execute(statement)));
        }
        return soFar;
    }

    private Reply execute(Statement statement) {
        // An unknown name is a better complaint than whatever is wrong with the words after it.
        CommandLine command = Commands.named(commands, statement.name());
        Invocation invocation = Invocation.of(commands, statement.words());
        if (command.isUsageHelpRequested()) {
            return Syntax.usage(command);
        }
        if (command.getCommand() instanceof Help help) {
            return help.reply();
        }
        if (command.getCommand() instanceof Exit) {
            ended = true;
            return Reply.of(Json::object, page -> {});
        }
        return target.run(invocation, desk);
    }

    private Collection<String> values(String label) {
        return label.equals("COMMAND") ? names : target.values(label);
    }
}
