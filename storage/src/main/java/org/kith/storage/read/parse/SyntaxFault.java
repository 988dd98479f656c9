package org.kith.storage.read.parse;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Why a file is not valid in the syntax being tried. Lines and columns count from 1, and are less where unknown. */
public final class SyntaxFault extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_CAUSE = 300;

    private final long line;
    private final long column;

    SyntaxFault(@Nullable String cause, long line, long column) {
        super(tidy(cause), null, false, false);
        this.line = line;
        this.column = column;
    }

    static SyntaxFault halfSurrogatePair(long line, long column) {
        return new SyntaxFault(
                "the text has half a surrogate pair (\\uD800 to \\uDFFF), as if cut inside a character;"
                        + " complete or remove it",
                line,
                column);
    }

    /** Parsers quote the input, which may be long or binary. */
    private static String tidy(@Nullable String cause) {
        String text = Ascii.truncate(Objects.requireNonNullElse(cause, "the data is damaged"), MAX_CAUSE, "...");
        return CharMatcher.javaIsoControl().collapseFrom(text, ' ').strip();
    }

    public long line() {
        return line;
    }

    public String describe(Path file) {
        return file + (line > 0 ? ", line " + line : "") + (line > 0 && column > 0 ? ", column " + column : "") + ": "
                + getMessage();
    }
}
