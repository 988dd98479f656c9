package org.kith.shell.interpreter;

import com.google.common.base.Ascii;
import com.google.common.collect.EvictingQueue;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.io.Reader;
import java.io.StringReader;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kith.overlay.KithException;
import org.kith.shell.format.Format;
import org.kith.shell.input.Completion;
import org.kith.shell.input.Prompt;
import org.kith.shell.input.Redirection;
import org.kith.shell.input.Script;
import org.kith.shell.input.Statement;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Page;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;

/** Runs statements from scripts and from the prompt, and prints what comes of each. */
public final class Interpreter {
    /** Scripts nested more deeply than this are taken to source each other in a loop. */
    private static final int DEEPEST = 16;

    private static final int HISTORY = 10_000;

    /** {@code cat $x} means the variable, and not a file that its value names. */
    private static final Pattern CAT_VARIABLE = Pattern.compile("\\h*cat\\h+\\$(\\w+)\\h*(#.*)?");

    private final Target target;
    private final ClientFiles files;
    private final Printer printer;
    private final boolean keepGoing;
    private final CommandLine commands;
    private final CommandTable table;
    private final Format format;
    private final Set<String> names;
    private final Variables variables = new Variables();
    private final Queue<String> scripted = EvictingQueue.create(HISTORY);
    private Supplier<List<String>> history = () -> List.copyOf(scripted);
    private Status status = Status.DONE;
    private int depth;
    private boolean ended;
    private boolean cancelled;

    public Interpreter(
            CommandTable table, Target target, ClientFiles files, Printer printer, Format format, boolean keepGoing) {
        this.table = table;
        commands = table.parser();
        names = commands.getSubcommands().keySet();
        this.format = format;
        this.target = target;
        this.files = files;
        this.printer = printer;
        this.keepGoing = keepGoing;
    }

    /** The exit status of the scripts. A failure at the prompt does not count. */
    public Status status() {
        return status;
    }

    /**
     * Runs a script, unless an earlier one has ended the run.
     *
     * @param source what errors call the script, or nothing where a line number would not help
     */
    public void run(Reader text, String source) {
        status =
                run(text, source, status, statement -> scripted.add(Ascii.truncate(statement.typed(), HISTORY, "...")));
    }

    /** Runs a script as if it were typed, so that each command stands above its answer, and its comment above that. */
    public void demonstrate(String text, String source) {
        List<String> lines = text.lines().toList();
        status = run(new StringReader(text), source, status, statement -> {
            Page page = printer.page();
            page.line("");
            String above = statement.line() > 1 ? lines.get(statement.line() - 2) : "";
            if (above.startsWith("#")) {
                page.aside(above);
            }
            (target.prompt() + statement.typed().indent(2).strip()).lines().forEach(page::heading);
            printer.console().out().flush();
        });
    }

    /** Reads and runs entries until exit or Ctrl-D. */
    public void interact() {
        printer.note("Type SPARQL or 'help'. Tab completes, Ctrl-C cancels, Ctrl-D leaves.");
        try (var prompt = new Prompt(names, new Completion(commands.getCommandSpec(), this::values));
                var unused = new TalkNotifier(target, prompt)) {
            history = prompt::history;
            printer.pageWith(() -> prompt.pager(printer.console().out()::flush));
            while (shouldContinue()) {
                cancelled = false;
                prompt.read(target.prompt())
                        .ifPresentOrElse(
                                entry -> run(new StringReader(entry), "", Status.DONE, statement -> {}), this::end);
            }
        }
    }

    /** Whether it would run another command: nobody has said exit, and the process has not been told to end. */
    public boolean shouldContinue() {
        return !ended && !printer.console().isHungUp();
    }

    private Status run(Reader text, String source, Status before, Consumer<Statement> announce) {
        var script = new Script(text, names);
        Status soFar = before;
        while (shouldContinue() && !cancelled && (keepGoing || !soFar.isFailure())) {
            Statement statement = script.next().orElse(null);
            if (statement == null) {
                break;
            }
            announce.accept(statement);
            String place = source.isEmpty() ? "" : source + ", line " + statement.line();
            soFar = soFar.then(printer.attempt(isValue(statement) ? "=" : statement.name(), place, () -> {
                try {
                    return execute(statement);
                } catch (CancellationException e) {
                    cancelled = true;
                    throw e;
                }
            }));
        }
        return soFar;
    }

    private boolean isValue(Statement statement) {
        return !statement.variable().isEmpty() && Variables.isValue(statement.name());
    }

    private Reply execute(Statement statement) {
        if (isValue(statement)) {
            List<String> words = statement.words(variables);
            if (words.size() != 1 || !statement.tail().isEmpty()) {
                throw new UsageException("a variable takes a command, or one value; quote a text that has spaces");
            }
            return variables.bindValue(statement.variable(), statement.name(), words.get(0));
        }
        // Report an unknown command before any error in its arguments.
        CommandLine command = CommandTable.named(commands, statement.name());
        Redirection tail = Redirection.of(statement.tail(), variables);
        var pipeline = new Pipeline(tail, printer.isJson());
        boolean captured = !tail.isEmpty() || !statement.variable().isEmpty();
        if (captured && command.getCommand() instanceof Builtin builtin && !builtin.hasResult()) {
            throw new UsageException(
                    statement.name() + " has no result of its own; bind or pipe the commands within the script");
        }
        Matcher cat = CAT_VARIABLE.matcher(statement.command());
        Reply reply = cat.matches()
                ? variables.reply(cat.group(1))
                : execute(new Invocation(commands, statement.words(variables), pipeline.format(format), captured));
        reply = pipeline.apply(reply)
                .warning(Lists.transform(
                        statement.shadowed(variables),
                        name -> "$" + name + " is SPARQL's own variable here; ${" + name + "} would be the shell's"));
        return statement.variable().isEmpty() ? reply : variables.bind(statement.variable(), reply);
    }

    private Reply execute(Invocation invocation) {
        CommandLine command = invocation.command();
        if (command.isUsageHelpRequested()) {
            return Syntax.usage(command);
        }
        return command.getCommand() instanceof Builtin builtin ? builtin.run(this) : target.run(invocation, files);
    }

    /** Runs a script in the middle of a command. */
    public Status include(String text, String source) {
        if (depth == DEEPEST) {
            throw new KithException(
                    "scripts source each other " + DEEPEST + " deep; does " + source + " source itself?");
        }
        depth++;
        try {
            return run(new StringReader(text), source, Status.DONE, statement -> {});
        } finally {
            depth--;
        }
    }

    public void end() {
        ended = true;
    }

    public CommandTable commands() {
        return table;
    }

    public Variables variables() {
        return variables;
    }

    public ClientFiles files() {
        return files;
    }

    public List<String> history() {
        return history.get();
    }

    private Collection<String> values(String label, String start) {
        return switch (label) {
            case "COMMAND" -> Sets.union(names, Set.copyOf(Redirection.FILTERS));
            case "VARIABLE" -> variables.names();
            default -> target.values(label, start);
        };
    }
}
