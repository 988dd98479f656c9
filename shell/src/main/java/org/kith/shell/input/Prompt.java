package org.kith.shell.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Streams;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jline.reader.Completer;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.History;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.shell.output.Console;
import org.kith.shell.output.Page;
import org.kith.shell.output.Text;

/** The terminal's line editor. An entry is all that was typed or pasted up to the Enter that completes it. */
public final class Prompt implements AutoCloseable {
    /** Keys that follow an Enter this closely were pasted, by a terminal that does not mark pastes. */
    private static final long PASTE_MILLIS = 10;

    private static final int REMEMBERED = 5000;

    private final Terminal terminal;
    private final LineReader reader;
    private final Set<String> commands;

    /** Ctrl-C clears the entry at the prompt, and at any other time interrupts the thread that made the prompt. */
    public Prompt(Set<String> commands, Completer completer) {
        this.commands = commands;
        try {
            terminal = TerminalBuilder.builder()
                    .systemOutput(TerminalBuilder.SystemOutput.SysErrOrSysOut)
                    .encoding(UTF_8)
                    .dumb(true)
                    .build();
        } catch (IOException e) {
            throw new KithException("cannot use the terminal (" + e.getMessage() + "); pass a script or -c", e);
        }
        Thread shell = Thread.currentThread();
        terminal.handle(Terminal.Signal.INT, signal -> shell.interrupt());
        reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .completer(completer)
                .parser(new EntryParser())
                .highlighter(Console.wantsColour() ? new SyntaxHighlighter(commands) : new DefaultHighlighter())
                // SPARQL has its own uses for ! and the backslash.
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.HISTORY_IGNORE_SPACE, false)
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
                .variable(LineReader.HISTORY_FILE, historyFile())
                .variable(LineReader.HISTORY_SIZE, REMEMBERED)
                .build();
        if (!Console.wantsColour()) {
            for (String style : List.of(
                    LineReader.COMPLETION_STYLE_STARTING,
                    LineReader.COMPLETION_STYLE_DESCRIPTION,
                    LineReader.COMPLETION_STYLE_LIST_STARTING,
                    LineReader.COMPLETION_STYLE_LIST_BACKGROUND)) {
                reader.setVariable(style, "fg:default");
            }
        }
    }

    /** Null, which keeps the history in memory, where the home folder cannot be written. */
    private static @Nullable Path historyFile() {
        Path file = Home.folder().resolve(".kith_history");
        return Files.isWritable(Files.exists(file) ? file : Home.folder()) ? file : null;
    }

    /** The next entry, or empty after Ctrl-D. */
    public Optional<String> read(String prompt) {
        // A Ctrl-C that came too late for its command is not meant for the next.
        var unused = Thread.interrupted();
        try {
            return Optional.of(reader.readLine(Text.escapeControls(prompt).replace("%", "%%")));
        } catch (UserInterruptException e) {
            return Optional.of("");
        } catch (EndOfFileException e) {
            return Optional.empty();
        }
    }

    public boolean isReading() {
        return reader.isReading();
    }

    /** From any thread. What has been typed stays. */
    public void printAbove(String line) {
        reader.printAbove(Text.escapeControls(line));
    }

    /** The entries so far, those of earlier sessions first. */
    public List<String> history() {
        return Streams.stream(reader.getHistory()).map(History.Entry::line).toList();
    }

    /** Says for each row of one reply whether to show it, and waits for a key after each screenful. */
    public Predicate<Page.Row> pager(Runnable flush) {
        return terminal.getType().startsWith(Terminal.TYPE_DUMB) ? row -> true : new Pager(terminal, flush);
    }

    /** An empty line gives up on unfinished SPARQL, unless it stands inside brackets or a string. */
    static boolean wantsMore(String entry, Set<String> commands, BooleanSupplier pasting) {
        var script = new Script(new StringReader(entry), commands);
        Statement last = null;
        for (Optional<Statement> next = script.next(); next.isPresent(); next = script.next()) {
            last = next.get();
        }
        if (last == null || (last.sparql().isBlank() && !last.unfinished())) {
            return false;
        }
        return SparqlOutline.of(last.sparql()).isNested()
                || (last.unfinished() && !entry.endsWith("\n"))
                || pasting.getAsBoolean();
    }

    private boolean pasting() {
        try {
            return terminal.reader().peek(PASTE_MILLIS) >= 0;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            terminal.close();
        } catch (IOException e) {
            throw new KithException("cannot restore the terminal (" + e.getMessage() + "); run reset", e);
        }
    }

    private final class EntryParser extends DefaultParser {
        EntryParser() {
            // A backslash belongs to names such as dbr:Io_\(moon\), so completion quotes a name with spaces instead.
            setEscapeChars(null);
        }

        @Override
        public ParsedLine parse(String line, int cursor, ParseContext context) {
            if (context == ParseContext.ACCEPT_LINE && wantsMore(line, commands, Prompt.this::pasting)) {
                throw new EOFError(-1, cursor, "unfinished SPARQL");
            }
            return super.parse(line, cursor, context);
        }
    }
}
