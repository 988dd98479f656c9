package org.kith.shell.interpreter;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Booleans;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.kith.shell.input.Redirection;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.StreamedList;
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
public final class Filters {
    public interface Filter {
        /** Takes a reply's text, and gives another reply. The text may be too long to hold, and is read only once. */
        Reply apply(Consumer<Page> text);
    }

    /** Fails now if it is typed wrongly, before the command in front of it has run. */
    public static Filter parse(List<String> words) {
        CommandLine filters = Syntax.of(new Filters());
        CommandLine filter = filters.getSubcommands().get(words.get(0));
        if (filter == null) {
            throw new UsageException("'" + Ascii.truncate(words.get(0), 40, "...") + "' cannot follow |; "
                    + Syntax.guess(
                            words.get(0), Redirection.FILTERS, "these can: " + String.join(", ", Redirection.FILTERS)));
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
        var unused = parsed.apply(page -> {});
        return parsed;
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
        public Reply apply(Consumer<Page> text) {
            Predicate<String> matches = compile().asPredicate();
            Consumer<Page> offered = invert || count ? FilterInput.of(text) : text;
            Consumer<Page> chosen = page -> offered.accept(Page.capturing(row -> {
                if (FilterInput.isHeading(row) || matches.test(row.line()) != invert) {
                    page.row(row);
                }
            }));
            return count ? Count.sum(chosen, line -> 1) : FilteredLines.reply(chosen);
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

        int get() {
            int wanted = number != null ? number : flagged;
            if (wanted < 0) {
                throw new UsageException("the number of rows must be 0 or more");
            }
            return wanted;
        }
    }

    @Command(name = "head", description = "After |, keep the first rows.")
    static final class Head implements Filter {
        @Mixin
        HowMany howMany;

        @Override
        public Reply apply(Consumer<Page> text) {
            int wanted = howMany.get();
            return FilteredLines.reply(page -> {
                var left = new AtomicInteger(wanted);
                FilterInput.readWhile(FilterInput.of(text), row -> {
                    if (left.get() == 0) {
                        return false;
                    }
                    page.row(row);
                    return FilterInput.isHeading(row) || left.decrementAndGet() > 0;
                });
            });
        }
    }

    @Command(name = "tail", description = "After |, keep the last rows.")
    static final class Last implements Filter {
        @Mixin
        HowMany howMany;

        @Override
        public Reply apply(Consumer<Page> text) {
            var last = new LastRows(howMany.get(), StreamedList.room());
            FilterInput.of(text).accept(Page.capturing(last));
            return FilteredLines.reply(last::print).lacking(last.gaps());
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
        public Reply apply(Consumer<Page> text) {
            if (Booleans.countTrue(lines, words, characters) > 1) {
                throw new UsageException("wc counts one thing at a time");
            }
            return sum(FilterInput.of(text), this::count);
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

        static Reply sum(Consumer<Page> items, ToLongFunction<String> measure) {
            var sum = new AtomicLong();
            items.accept(Page.capturing(
                    row -> sum.addAndGet(FilterInput.isHeading(row) ? 0 : measure.applyAsLong(row.line()))));
            long count = sum.get();
            return Reply.line(Long.toString(count), "count", count);
        }
    }
}
