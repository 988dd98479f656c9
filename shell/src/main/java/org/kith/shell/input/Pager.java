package org.kith.shell.input;

import java.io.IOException;
import java.util.function.Predicate;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.kith.shell.output.Page;

/** Holds one reply back after each screenful. What it has shown stays on the screen, and in the terminal's scrollback. */
final class Pager implements Predicate<Page.Row> {
    private static final String MORE = "-- more: Space a page, Enter a line, a all, q quit --";
    private static final int ESCAPE = 27;

    private final Terminal terminal;
    private final Runnable flush;
    private int room;
    private boolean quit;

    /** @param flush brings what has been printed to the screen */
    Pager(Terminal terminal, Runnable flush) {
        this.terminal = terminal;
        this.flush = flush;
        room = screenful();
    }

    private int screenful() {
        return terminal.getHeight() > 2 ? terminal.getHeight() - 1 : Integer.MAX_VALUE;
    }

    /** Whether the row is to be shown. */
    @Override
    public boolean test(Page.Row row) {
        if (room <= 0 && !quit) {
            flush.run();
            switch (key()) {
                case '\r', '\n', 'j' -> room = 1;
                case 'a', 'G' -> room = Integer.MAX_VALUE;
                case 'q', 'Q', 'C' - '@', 'D' - '@', -1 -> quit = true;
                default -> room = screenful();
            }
        }
        int columns = new AttributedString(row.text().stripTrailing()).columnLength();
        room -= 1 + Math.max(0, columns - 1) / Math.max(1, terminal.getWidth());
        return !quit;
    }

    private int key() {
        Attributes before = terminal.enterRawMode();
        try {
            terminal.writer().print(MORE.substring(0, Math.min(MORE.length(), Math.max(1, terminal.getWidth() - 1))));
            terminal.flush();
            int key = terminal.reader().read();
            if (key != ESCAPE) {
                return key;
            }
            // The rest of a key such as an arrow must not end up at the prompt.
            var sequence = new StringBuilder();
            for (int next = terminal.reader().read(20);
                    next >= 0;
                    next = terminal.reader().read(20)) {
                sequence.append((char) next);
            }
            return sequence.isEmpty() ? 'q' : sequence.toString().endsWith("B") ? '\n' : ' ';
        } catch (IOException e) {
            return -1;
        } finally {
            terminal.writer().print("\r\033[K");
            terminal.flush();
            terminal.setAttributes(before);
        }
    }
}
