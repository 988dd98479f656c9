package org.kith.shell.input;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.utils.Levenshtein;
import org.kith.overlay.KithException;
import org.kith.overlay.routing.Distribution;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** How flags and arguments are read, alike on the command line and in the shell. */
public final class Syntax {
    /** The keywords with which a query may start. */
    public static final List<String> QUERY_STARTS = List.of("SELECT", "ASK", "CONSTRUCT", "DESCRIBE", "PREFIX", "BASE");

    static final List<String> KEYWORDS = Splitter.on(' ')
            .splitToList("SELECT ASK CONSTRUCT DESCRIBE PREFIX BASE DISTINCT REDUCED AS FROM NAMED WHERE OPTIONAL UNION"
                    + " MINUS GRAPH FILTER BIND VALUES UNDEF NOT EXISTS IN GROUP BY HAVING ORDER ASC DESC LIMIT OFFSET"
                    + " COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT INSERT DELETE DATA WITH USING CLEAR DROP");

    private static final Pattern DURATION = Pattern.compile("(\\d+(?:\\.\\d+)?)(ms|s|min|m|h|d|)");

    /** Keeps any clock's nanoseconds far from overflow. */
    private static final int LONGEST_DAYS = 3653;

    private Syntax() {}

    public static CommandLine of(Object command) {
        return configure(new CommandLine(command));
    }

    /** Applies to the subcommands that it has so far. */
    public static CommandLine configure(CommandLine command) {
        return command.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Path.class, Home::expand)
                .registerConverter(Distribution.class, checked(Distribution::parse))
                .registerConverter(Endpoint.class, checked(Endpoint::parse))
                .registerConverter(UserFile.class, UserFile::new)
                .registerConverter(Duration.class, Syntax::duration)
                .registerConverter(int.class, Syntax::whole)
                .registerConverter(Integer.class, Syntax::whole);
    }

    /** Takes 100000, 100_000 and 100,000, as Kith itself prints it. */
    private static int whole(String text) {
        try {
            return Integer.parseInt(ungrouped(text));
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a whole number up to 2,147,483,647");
        }
    }

    /** Removes the separators between a number's thousands. Any other text stays as it is. */
    public static String ungrouped(String text) {
        return text.matches("\\d{1,3}([_,]\\d{3})+") ? text.replaceAll("[_,]", "") : text;
    }

    /** A bare number is seconds. */
    private static Duration duration(String text) {
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches()) {
            throw new TypeConversionException("'" + text + "' is no time such as 500ms, 30s, 10m, 2h or 7d");
        }
        long unit = switch (parts.group(2)) {
            case "ms" -> 1;
            case "m", "min" -> 60_000;
            case "h" -> 3_600_000;
            case "d" -> 86_400_000;
            default -> 1000;
        };
        Duration time = Duration.ofMillis(Math.round(Double.parseDouble(parts.group(1)) * unit));
        if (time.toDays() > LONGEST_DAYS) {
            throw new TypeConversionException("'" + text + "' is longer than ten years");
        }
        return time;
    }

    /** Turns what the parser refuses into wrong usage. */
    private static <T> CommandLine.ITypeConverter<T> checked(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (KithException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    /** Refuses any flag of one of the command's mixins. The reason follows the flag's name in the message. */
    public static void refuse(CommandSpec command, String mixin, String reason) {
        for (OptionSpec flag : requireNonNull(command.mixins().get(mixin)).options()) {
            if (command.commandLine().getParseResult().hasMatchedOption(flag.longestName())) {
                throw new UsageException(flag.longestName() + " " + reason);
            }
        }
    }

    /** Whether the word is a clause such as LIMIT, which cannot stand alone. */
    public static boolean continuesQuery(String word) {
        return SparqlOutline.CLAUSE.matcher(Ascii.toUpperCase(word)).matches();
    }

    /** The known word that this one most likely stands for, if any is close. */
    public static Optional<String> nearest(String word, Collection<String> known) {
        ToIntFunction<String> distance =
                other -> Levenshtein.distance(Ascii.toLowerCase(word), Ascii.toLowerCase(other));
        return known.stream()
                .filter(other -> distance.applyAsInt(other) <= Math.min(2, word.length() / 2))
                .min(Comparator.comparingInt(distance));
    }

    /** The end of an error message: the nearest known word, or else the advice. */
    public static String guess(String word, Collection<String> known, String advice) {
        return nearest(word, known).map(near -> "did you mean " + near + "?").orElse(advice);
    }

    public static Reply usage(CommandLine command) {
        return Reply.of(
                () -> Json.object("help", usage(command, 100)), page -> page.lines(usage(command, page.proseWidth())));
    }

    private static String usage(CommandLine command, int width) {
        // Picocli refuses to be narrower.
        command.getCommandSpec().usageMessage().width(Math.max(55, width)).longOptionsMaxWidth(26);
        command.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
        command.setSeparator(" ");
        try {
            return command.getUsageMessage(CommandLine.Help.Ansi.OFF).replaceFirst("^Usage: +", "Usage: ");
        } finally {
            command.setSeparator("=");
        }
    }
}
