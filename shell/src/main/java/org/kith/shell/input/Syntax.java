package org.kith.shell.input;

import java.nio.file.Path;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** How flags and arguments are read, alike on the command line and in the shell. */
public final class Syntax {
    private Syntax() {}

    public static CommandLine of(Object command) {
        return new CommandLine(command)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Path.class, FileNames::path)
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
