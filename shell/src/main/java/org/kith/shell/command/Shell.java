package org.kith.shell.command;

import com.google.common.collect.Lists;
import java.io.Reader;
import java.io.StringReader;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.kith.overlay.ring.Domain;
import org.kith.shell.input.Completion;
import org.kith.shell.input.Prompt;
import org.kith.shell.input.Script;
import org.kith.shell.input.Statement;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Page;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import org.kith.testbed.Member;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Runs statements from scripts and from the prompt, and prints what comes of each. */
public final class Shell {
    private final Session session;
    private final Printer printer;
    private final boolean keepGoing;
    private final CommandLine commands = Syntax.of(new Commands());
    private final Set<String> names = commands.getSubcommands().keySet();

    private Status status = Status.DONE;

    public Shell(Session session, Printer printer, boolean keepGoing) {
        this.session = session;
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
                                entry -> run(new StringReader(entry), "", Status.DONE, statement -> {}), session::end);
            }
        }
    }

    private boolean isWanted() {
        return !session.isEnded() && !printer.console().isHungUp();
    }

    private String prompt() {
        return "kith " + session.current().name() + "> ";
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
        CommandLine command = Commands.named(commands, statement.name());
        try {
            commands.parseArgs(statement.words().toArray(String[]::new));
        } catch (ParameterException e) {
            throw UsageException.of(e, "help " + command.getCommandName());
        }
        return command.isUsageHelpRequested()
                ? Syntax.usage(command)
                : command.<Action>getCommand().run(session);
    }

    private Collection<String> values(String label) {
        return switch (label) {
            case "NODE" -> Lists.transform(session.testbed().members(), Member::name);
            case "DOMAIN" -> Lists.transform(session.testbed().domains(), Domain::iri);
            case "IRI", "SPARQL" ->
                session.prefixes().names().stream().map(name -> name + ":").toList();
            case "COMMAND" -> names;
            default -> List.of();
        };
    }
}
