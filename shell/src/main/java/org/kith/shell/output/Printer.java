package org.kith.shell.output;

import com.google.common.base.Throwables;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;

/** Prints replies on standard output, as text or as one JSON object a line, and all else on standard error. */
public final class Printer {
    private static final int WRITES_BETWEEN_CHECKS = 4096;

    private final Console console;
    private final boolean json;
    private final boolean debug;
    private final ProgressLine progress;
    private final List<String> unreported = new ArrayList<>();
    private boolean documentsOnly;
    private Supplier<Predicate<Page.Row>> pagers = () -> row -> true;
    private long written;

    /** The line of JSON that is being written. A failure ends this one, and starts no other. */
    private @Nullable JsonEnvelope unfinished;

    public Printer(Console console, boolean json, boolean debug) {
        this.console = console;
        this.json = json;
        this.debug = debug;
        this.progress = new ProgressLine(console);
    }

    /** From now on standard output gets nothing but documents such as CSV, and all other text goes to standard error. */
    public void keepOutputForDocuments() {
        documentsOnly = true;
    }

    /** If standard output is a terminal, each reply from now on gets a pager, which says which rows are shown. */
    public void pageWith(Supplier<Predicate<Page.Row>> newPager) {
        if (console.isSmart(SystemStream.Output)) {
            pagers = newPager;
        }
    }

    public boolean isJson() {
        return json;
    }

    public Console console() {
        return console;
    }

    /**
     * Runs a command and prints its reply or its failure.
     *
     * @param place where the command was written, to go before an error, or nothing
     */
    public Status attempt(String command, String place, Supplier<Reply> work) {
        try {
            progress.erase();
            return print(command, work.get());
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            return fail(command, place, e);
        }
    }

    public Status print(String command, Reply reply) {
        progress.erase();
        Reply shown = json ? printJson(command, reply) : printText(reply);
        console.err().flush();
        requireOutput();
        if (!json) {
            shown.warnings().forEach(this::warn);
        }
        return shown.complete() ? Status.DONE : Status.INCOMPLETE;
    }

    private Reply printJson(String command, Reply reply) {
        JsonEnvelope envelope = envelope(command);
        reply.writeJson(piece -> {
            envelope.append(piece);
            watchOutput();
        });
        Reply shown = reply.settled();
        endEnvelope(command, shown.complete(), shown.cost(), shown.warnings(), null);
        return shown;
    }

    private Reply printText(Reply reply) {
        Page page = documentsOnly ? documentPage() : page();
        Predicate<Page.Row> pager = pagers.get();
        reply.text().accept(page.through(row -> {
            watchOutput();
            return pager.test(row);
        }));
        Reply shown = reply.settled();
        if (page.holdsDocument()) {
            console.out().flush();
            page = errorPage();
        }
        Cost cost = shown.cost();
        if (cost != null) {
            page.aside("cost: " + Text.count(cost.hops(), "hop") + ", " + Text.count(cost.messages(), "message") + ", "
                    + Text.bytes(cost.bytes()) + ", " + Text.number(cost.millis()) + " ms");
        }
        if (!shown.complete()) {
            page.heading("This answer is incomplete.");
        }
        return shown;
    }

    /** Stops a long listing once its pipe is closed. The check flushes the output, so it runs only now and then. */
    private void watchOutput() {
        if (++written % WRITES_BETWEEN_CHECKS == 0) {
            requireOutput();
        }
    }

    private void requireOutput() {
        if (console.out().checkError()) {
            throw new KithException("cannot write to standard output; it is closed, or the disk is full");
        }
    }

    public Status fail(String command, String place, Throwable failure) {
        Throwable cause = Futures.cause(failure);
        String message = (place.isEmpty() ? "" : place + ": ") + explain(cause);
        if (json) {
            endEnvelope(command, false, null, List.of(), message);
        }
        note("error: " + message);
        if (debug) {
            note(Throwables.getStackTraceAsString(cause).replace("\t", "    "));
        }
        return cause instanceof UsageException ? Status.WRONG_USAGE : Status.FAILED;
    }

    /** A failure in words for users. */
    public static String explain(Throwable failure) {
        if (Throwables.getCausalChain(failure).stream().anyMatch(OutOfMemoryError.class::isInstance)) {
            long mib = Runtime.getRuntime().maxMemory() >> 20;
            return "out of memory with a heap of " + Text.number(mib)
                    + " MiB; use fewer nodes or less data, or raise it" + " with KITH_OPTS=-Xmx" + (mib / 512 + 1)
                    + "g";
        }
        if (failure instanceof CancellationException) {
            return "cancelled";
        }
        if (failure instanceof KithException || failure instanceof InvalidPathException) {
            return String.valueOf(failure.getMessage());
        }
        return "a fault in Kith: " + failure + "; --debug shows where";
    }

    private JsonEnvelope envelope(String command) {
        if (unfinished == null) {
            unfinished = new JsonEnvelope(command, console.out()::print);
        }
        return unfinished;
    }

    private void endEnvelope(
            String command, boolean complete, @Nullable Cost cost, List<String> warnings, @Nullable String error) {
        unreported.addAll(warnings);
        envelope(command).end(complete, cost, unreported, error);
        unfinished = null;
        unreported.clear();
    }

    /** Text on standard output that is no command's reply. */
    public Page page() {
        boolean styled = console.isSmart(SystemStream.Output) && Console.wantsColour();
        return Page.on(console.out(), console.width(SystemStream.Output), styled);
    }

    private Page documentPage() {
        Page out = page();
        Page err = errorPage();
        return Page.into(out.width(), row -> (row.style() == Page.Style.DOCUMENT ? out : err).row(row));
    }

    private Page errorPage() {
        return Page.on(console.err(), console.width(SystemStream.Error), false);
    }

    /** Tells of a reply on standard error, for work that was no command of its own. */
    public void note(Reply reply) {
        progress.erase();
        reply.text().accept(errorPage());
        console.err().flush();
        reply.warnings().forEach(this::warn);
    }

    public void note(String text) {
        progress.erase();
        console.out().flush();
        text.lines().map(Text::escapeControls).forEach(console.err()::println);
    }

    /** With JSON, the warning also goes into the next object, where a program that reads only those will see it. */
    public void warn(String warning) {
        if (json) {
            unreported.add(warning);
        }
        note("warning: " + warning);
    }

    /** Thread-safe, and cheap enough to call for every step. A total of zero or less is unknown. */
    public void progress(String task, long done, long total) {
        progress.show(task, done, total);
    }
}
