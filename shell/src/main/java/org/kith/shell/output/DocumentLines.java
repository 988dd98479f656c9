package org.kith.shell.output;

import java.io.Writer;

/** Passes a document to a page as it is written, one row for each line. */
final class DocumentLines extends Writer {
    /** A longer line, such as a whole answer in JSON, goes out in parts, unless a filter is to read it. */
    private static final int PART_CHARS = 1 << 16;

    private final Page page;
    private final StringBuilder line = new StringBuilder();

    DocumentLines(Page page) {
        this.page = page;
    }

    @Override
    public void write(char[] text, int from, int length) {
        for (int at = from; at < from + length; at++) {
            char c = text[at];
            line.append(c);
            boolean full = line.length() >= PART_CHARS && !page.isCapturing();
            if (c == '\n' || (full && c != '\r' && !Character.isHighSurrogate(c))) {
                endRow();
            }
        }
    }

    private void endRow() {
        page.row(new Page.Row(Page.Style.DOCUMENT, line.toString()));
        line.setLength(0);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        if (!line.isEmpty()) {
            endRow();
        }
    }
}
