package org.kith.shell.input;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.util.Set;
import org.jline.reader.LineReader;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** Highlights the entry as it is typed: commands, keywords, variables, IRIs, strings and comments. */
final class SyntaxHighlighter extends DefaultHighlighter {
    private static final Set<String> KEYWORDS = Set.copyOf(Syntax.KEYWORDS);
    private static final CharMatcher CONTROL = CharMatcher.javaIsoControl().and(CharMatcher.noneOf("\n\t"));

    private final Set<String> commands;

    SyntaxHighlighter(Set<String> commands) {
        this.commands = commands;
    }

    @Override
    public AttributedString highlight(LineReader reader, String entry) {
        boolean marking = !Strings.isNullOrEmpty(reader.getSearchTerm())
                || reader.getRegionActive() != LineReader.RegionType.NONE;
        return marking || CONTROL.matchesAnyOf(entry) ? super.highlight(reader, entry) : paint(entry);
    }

    AttributedString paint(String entry) {
        var painted = new AttributedStringBuilder();
        int done = 0;
        for (Lexeme lexeme : Lexeme.in(entry)) {
            painted.append(entry, done, lexeme.start()).append(lexeme.text(), style(lexeme, entry));
            done = lexeme.end();
        }
        return painted.append(entry, done, entry.length()).toAttributedString();
    }

    private AttributedStyle style(Lexeme lexeme, String entry) {
        return switch (lexeme.kind()) {
            case COMMENT -> AttributedStyle.DEFAULT.faint();
            case STRING -> AttributedStyle.DEFAULT.foreground(AttributedStyle.GREEN);
            case IRI -> AttributedStyle.DEFAULT.foreground(AttributedStyle.CYAN);
            case REFERENCE, VARIABLE -> AttributedStyle.DEFAULT.foreground(AttributedStyle.MAGENTA);
            case WORD -> isKnown(lexeme, entry) ? AttributedStyle.BOLD : AttributedStyle.DEFAULT;
        };
    }

    private boolean isKnown(Lexeme word, String entry) {
        String line = Script.unbound(entry.substring(entry.lastIndexOf('\n', word.start()) + 1, word.end()));
        if (commands.contains(Words.first(line)) && !line.matches("\\h*(query|explain)\\h.*")) {
            return line.strip().equals(word.text())
                    || (Redirection.FILTERS.contains(word.text()) && line.contains("|"));
        }
        return KEYWORDS.contains(Ascii.toUpperCase(word.text()));
    }
}
