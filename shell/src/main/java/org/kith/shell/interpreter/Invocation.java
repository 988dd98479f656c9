package org.kith.shell.interpreter;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kith.shell.format.Format;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** One command whose flags have been read. */
public final class Invocation {
    private final List<String> words;
    private final Set<UserFile> files = new HashSet<>();
    private final CommandLine command;
    private final Format format;
    private final boolean captured;

    /** Valid only until the same {@code commands} parse again. */
    Invocation(CommandLine commands, List<String> words, Format format, boolean captured) {
        this.format = format;
        this.captured = captured;
        this.words = spelledOut(words);
        command = CommandTable.named(commands, words.isEmpty() ? "" : this.words.get(0));
        commands.registerConverter(UserFile.class, name -> {
            var file = new UserFile(name);
            files.add(file);
            return file;
        });
        try {
            commands.parseArgs(this.words.toArray(String[]::new));
        } catch (ParameterException e) {
            throw UsageException.of(e, "help " + command.getCommandName());
        }
    }

    /** {@code explain paths} is {@code paths --explain}. */
    private static List<String> spelledOut(List<String> words) {
        return Collections.indexOfSubList(words, List.of("explain", "paths")) == 0
                ? Stream.concat(Stream.of("paths", "--explain"), words.stream().skip(2))
                        .toList()
                : List.copyOf(words);
    }

    /** Words that came over the network. No {@link Path} is made of them, so no command can open what they name. */
    public static Invocation received(CommandTable commands, List<String> words, Format format) {
        return new Invocation(
                commands.parser().registerConverter(Path.class, name -> {
                    throw new TypeConversionException("it needs a testbed, since a node opens no file for a client");
                }),
                words,
                format,
                false);
    }

    /** The format of answers, unless the command's flags choose another. */
    public Format format() {
        return format;
    }

    public List<String> words() {
        return words;
    }

    /** Whether its reply goes into a variable, a filter or a file, which may need both its JSON and its captured text. */
    public boolean isCaptured() {
        return captured;
    }

    /** Whether the user named this file in the command. */
    public boolean names(UserFile file) {
        return files.contains(file);
    }

    public CommandLine command() {
        return command;
    }
}
