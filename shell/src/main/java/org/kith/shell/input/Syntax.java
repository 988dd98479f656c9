package org.kith.shell.input;

import com.google.common.base.Ascii;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jline.utils.Levenshtein;
import org.kith.overlay.KithException;
import org.kith.overlay.routing.Distribution;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** How flags and arguments are read, alike on the command line and in the shell. */
public final class Syntax {
    /** The keywords with which a query may start. */
    public static final List<String> QUERY_STARTS = List.of("SELECT", "ASK", "CONSTRUCT", "DESCRIBE", "PREFIX", "BASE");

    private Syntax() {}

    public static CommandLine of(Object command) {
        return new CommandLine(command)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Path.class, Home::expand)
                .registerConverter(Distribution.class, Syntax::distribution)
                .registerConverter(Endpoint.class, Syntax::endpoint)
                .registerConverter(UserFile.class, UserFile::new)
                .registerConverter(int.class, Syntax::whole)
                .registerConverter(Integer.class, Syntax::whole);
    }

    /** Takes 100000, 100_000 and 100,000, as Kith itself prints it. */
    private static int whole(String text) {
        try {
            return Integer.parseInt(text.matches("\\d{1,3}([_,]\\d{3})+") ? text.replaceAll("[_,]", "") : text);
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a whole number up to 2,147,483,647");
        }
    }

    private static Endpoint endpoint(String text) {
        try {
            return Endpoint.parse(text);
        } catch (KithException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    private static Distribution distribution(String text) {
        try {
            return Distribution.parse(text);
        } catch (KithException e) {
            throw new TypeConversionException(e.getMessage());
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
