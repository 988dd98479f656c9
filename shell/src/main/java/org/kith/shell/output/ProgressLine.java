package org.kith.shell.output;

import java.util.concurrent.TimeUnit;
import org.jline.terminal.spi.SystemStream;
import org.jline.utils.AttributedString;

/**
 * Shows on standard error that long work is moving: as one line that is redrawn on a terminal, and as a line now and
 * then in a log. Work that ends quickly shows nothing. Thread-safe.
 */
final class ProgressLine {
    private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final long LOG_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final String ERASE = "\r\033[K";
    private static final int BAR = 20;

    private final Console console;
    private long shownAt = System.nanoTime();
    private boolean drawn;

    ProgressLine(Console console) {
        this.console = console;
    }

    synchronized void show(String task, long done, long total) {
        long waited = System.nanoTime() - shownAt;
        if (waited < REDRAW_NANOS || (waited < LOG_NANOS && !console.isSmart(SystemStream.Error))) {
            return;
        }
        shownAt += waited;
        String line =
                Text.escapeControls(task) + ": " + Text.number(done) + (total > 0 ? " of " + Text.number(total) : "");
        if (!console.isSmart(SystemStream.Error)) {
            console.err().println(line);
            return;
        }
        if (total > 0) {
            int filled = (int) (BAR * Math.min(done, total) / total);
            line = "█".repeat(filled) + "░".repeat(BAR - filled) + " " + line;
        }
        console.err()
                .print(ERASE + new AttributedString(line).columnSubSequence(0, console.width(SystemStream.Error) - 1));
        console.err().flush();
        drawn = true;
    }

    /** Erases the line before other output, and restarts the delay until it is drawn. */
    synchronized void erase() {
        shownAt = System.nanoTime();
        if (drawn) {
            console.err().print(ERASE);
            console.err().flush();
            drawn = false;
        }
    }
}
