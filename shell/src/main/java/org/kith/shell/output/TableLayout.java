package org.kith.shell.output;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes captured rows one by one, and shows their tables in columns that are as wide as the first rows need. */
final class TableLayout implements Consumer<Page.Row> {
    private final Page page;
    private final int measured;
    private final List<List<String>> waiting = new ArrayList<>();
    private @Nullable List<String> header;
    private @Nullable Grid grid;

    /** @param measured how many rows of a table are held back, to measure its columns by */
    TableLayout(Page page, int measured) {
        this.page = page;
        this.measured = measured;
    }

    @Override
    public void accept(Page.Row row) {
        if (row.style() != Page.Style.CELLS || header == null) {
            endTable();
            if (row.style() == Page.Style.COLUMNS) {
                header = row.cells();
            } else {
                page.row(row);
            }
        } else if (grid != null) {
            grid.lines(row.cells()).forEach(page::line);
        } else {
            waiting.add(row.cells());
            if (waiting.size() == measured) {
                showWaiting();
            }
        }
    }

    /** Also to be called after the last row. */
    void endTable() {
        showWaiting();
        header = null;
        grid = null;
    }

    private void showWaiting() {
        if (header != null && !waiting.isEmpty()) {
            grid = page.grid(header, waiting);
            waiting.clear();
        }
    }
}
