package org.kith.shell.command;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.primitives.Booleans;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.kith.shell.input.Syntax;
import org.kith.shell.input.Tail;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/**
 * What may follow a bar. Where a reply has tables, the filters work on their rows and keep their headings, so that
 * {@code nodes | wc} counts nodes; otherwise they work on its lines.
 */
@Command(
        name = "",
        subcommands = {Filters.Grep.class, Filters.Head.class, Filters.Last.class, Filters.Count.class})
final class Filters {
    interface Filter {
        /** Takes a reply's text, and gives another reply. */
        Reply apply(List<Page.Row> rows);
    }

    /** Fails now if it is typed wrongly, before the command in front of it has run. */
    static Filter parse(List<String> words) {
        CommandLine filters = Syntax.of(new Filters());
        CommandLine filter = filters.getSubcommands().get(words.get(0));
        if (filter == null) {
            throw new UsageException("'" + Ascii.truncate(words.get(0), 40, "...") + "' cannot follow |; "
                    + Syntax.guess(words.get(0), Tail.FILTERS, "these can: " + String.join(", ", Tail.FILTERS)));
        }
        try {
            filters.parseArgs(words.stream()
                    .map(word ->
                            filter.getCommand() instanceof Grep || !word.matches("-\\d+") ? word : word.substring(1))
                    .toArray(String[]::new));
        } catch (ParameterException e) {
            throw UsageException.of(e, "man " + words.get(0));
        }
        Filter parsed = filter.getCommand();
        var unused = parsed.apply(List.of());
        return parsed;
    }

    /** The rows of the tables or, without any, all lines. The one line under an empty table is none: it says "0 rows". */
    private static List<Page.Row> items(List<Page.Row> rows) {
        List<Page.Row> cells =
                rows.stream().filter(row -> row.style() == Page.Style.CELLS).toList();
        List<Page.Row> lines =
                rows.stream().filter(row -> row.style() != Page.Style.COLUMNS).toList();
        boolean emptyTable = lines.size() == 1 && rows.size() > 1;
        return !cells.isEmpty() || emptyTable ? cells : lines;
    }

    /** The chosen rows, each table's under its heading. */
    private static Reply keep(List<Page.Row> rows, List<Page.Row> chosen) {
        Set<Page.Row> wanted = Sets.newIdentityHashSet();
        wanted.addAll(chosen);
        List<Page.Row> kept = new ArrayList<>();
        Page.Row heading = null;
        for (Page.Row row : rows) {
            if (row.style() == Page.Style.COLUMNS) {
                heading = row;
            } else if (wanted.contains(row)) {
                if (heading != null && row.style() == Page.Style.CELLS) {
                    kept.add(heading);
                    heading = null;
                }
                kept.add(row);
            }
        }
        return Reply.of(() -> Json.object("lines", Lists.transform(chosen, Page.Row::line)), page -> page.replay(kept));
    }

    @Command(name = "grep", description = "After |, keep the rows and lines that match.")
    static final class Grep implements Filter {
        @Parameters(paramLabel = "PATTERN", description = "A Java regular expression. Tabs part the cells of a row.")
        String pattern;

        @Option(
                names = {"-i", "--ignore-case"},
                description = "Let case not matter.")
        boolean ignoreCase;

        @Option(
                names = {"-v", "--invert-match"},
                description = "Keep the rows that do not match.")
        boolean invert;

        @Option(
                names = {"-F", "--fixed-strings"},
                description = "Take the pattern as plain text.")
        boolean fixed;

        @Option(
                names = {"-c", "--count"},
                description = "Only count them.")
        boolean count;

        @Option(names = "-E", hidden = true)
        boolean extended;

        @Override
        public Reply apply(List<Page.Row> rows) {
            Predicate<String> matches = compile().asPredicate();
            List<Page.Row> chosen = (invert || count ? items(rows) : rows)
                    .stream()
                            .filter(row -> row.style() != Page.Style.COLUMNS && matches.test(row.line()) != invert)
                            .toList();
            return count ? Count.reply(chosen.size()) : keep(rows, chosen);
        }

        private Pattern compile() {
            try {
                return Pattern.compile(
                        fixed ? Pattern.quote(pattern) : pattern,
                        ignoreCase ? Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE : 0);
            } catch (PatternSyntaxException e) {
                throw new UsageException("'" + pattern + "' is no regular expression (" + e.getDescription()
                        + "); grep -F takes it as plain text");
            }
        }
    }

    static final class HowMany {
        @Parameters(paramLabel = "N", arity = "0..1", description = "How many. Default: 10.")
        @Nullable
        Integer number;

        @Option(
                names = {"-n", "--lines"},
                paramLabel = "N",
                description = "The same.")
        int flagged = 10;

        int of(List<Page.Row> items) {
            int wanted = number != null ? number : flagged;
            if (wanted < 0) {
                throw new UsageException("the number of rows must be 0 or more");
            }
            return Math.min(wanted, items.size());
        }
    }

    @Command(name = "head", description = "After |, keep the first rows.")
    static final class Head implements Filter {
        @Mixin
        HowMany howMany;

        @Override
        public Reply apply(List<Page.Row> rows) {
            List<Page.Row> items = items(rows);
            return keep(rows, items.subList(0, howMany.of(items)));
        }
    }

    @Command(name = "tail", description = "After |, keep the last rows.")
    static final class Last implements Filter {
        @Mixin
        HowMany howMany;

        @Override
        public Reply apply(List<Page.Row> rows) {
            List<Page.Row> items = items(rows);
            return keep(rows, items.subList(items.size() - howMany.of(items), items.size()));
        }
    }

    @Command(name = "wc", description = "After |, count the rows.")
    static final class Count implements Filter {
        @Option(
                names = {"-l", "--lines"},
                description = "Count rows, as without a flag.")
        boolean lines;

        @Option(
                names = {"-w", "--words"},
                description = "Count their words.")
        boolean words;

        @Option(
                names = {"-c", "-m", "--chars"},
                description = "Count their characters.")
        boolean characters;

        @Override
        public Reply apply(List<Page.Row> rows) {
            if (Booleans.countTrue(lines, words, characters) > 1) {
                throw new UsageException("wc counts one thing at a time");
            }
            return reply(items(rows).stream()
                    .map(Page.Row::line)
                    .mapToLong(this::count)
                    .sum());
        }

        private long count(String line) {
            if (words) {
                return Splitter.on(CharMatcher.whitespace())
                        .omitEmptyStrings()
                        .splitToStream(line)
                        .count();
            }
            return characters ? line.codePoints().count() : 1;
        }

        static Reply reply(long count) {
            return Reply.of(() -> Json.object("count", count), page -> page.line(Long.toString(count)));
        }
    }
}
