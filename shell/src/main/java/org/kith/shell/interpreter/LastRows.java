package org.kith.shell.interpreter;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kith.shell.output.Page;
import org.kith.shell.output.StreamedList;
import org.kith.shell.output.Text;

/** Keeps the last N rows of a text, or as many as fit in memory. */
final class LastRows implements Consumer<Page.Row> {
    /** @param table counts the headings before the row */
    private record Kept(Page.Row row, int table, Page.@Nullable Row heading) {
        long bytes() {
            return 128 + 64L * row.cells().size() + 2L * row.line().length();
        }
    }

    private final int wanted;
    private final long room;
    private final Queue<Kept> kept = new ArrayDeque<>();
    private Page.@Nullable Row heading;
    private int tables;
    private long seen;
    private long bytes;

    LastRows(int wanted, long room) {
        this.wanted = wanted;
        this.room = room;
    }

    @Override
    public void accept(Page.Row row) {
        if (FilterInput.isHeading(row)) {
            heading = row;
            tables++;
            return;
        }
        var latest = new Kept(row, tables, heading);
        kept.add(latest);
        seen++;
        bytes += latest.bytes();
        while (kept.size() > wanted || (bytes > room && kept.size() > StreamedList.ALWAYS_LISTED)) {
            bytes -= kept.remove().bytes();
        }
    }

    void print(Page page) {
        int table = 0;
        for (Kept one : kept) {
            if (one.heading != null && one.table != table) {
                table = one.table;
                page.row(one.heading);
            }
            page.row(one.row);
        }
    }

    List<String> gaps() {
        return kept.size() == Math.min(wanted, seen)
                ? List.of()
                : List.of("only the last " + Text.count(kept.size(), "row")
                        + " fit in memory; ask tail for fewer, or raise the heap with KITH_OPTS=-Xmx");
    }
}
