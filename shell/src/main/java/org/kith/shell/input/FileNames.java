package org.kith.shell.input;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.kith.overlay.KithException;

/** Expands ~ and the patterns *, ?, [a-z], {a,b} and ** as a Unix shell would. A name that exists is never a pattern. */
public final class FileNames {
    private static final CharMatcher WILDCARD = CharMatcher.anyOf("*?[{");

    private FileNames() {}

    public static Path path(String name) {
        boolean inHome = (name.equals("~") || name.startsWith("~/")) && !Files.exists(Path.of(name));
        return inHome ? Path.of(home().toString(), name.substring(1)) : Path.of(name);
    }

    static Path home() {
        return Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")));
    }

    /** Each pattern's files in the order of their names, and no file twice. */
    public static List<Path> expand(List<Path> patterns) {
        return patterns.stream()
                .flatMap(pattern -> expand(pattern).stream())
                .distinct()
                .toList();
    }

    private static List<Path> expand(Path pattern) {
        if (Files.exists(pattern) || WILDCARD.matchesNoneOf(pattern.toString())) {
            return List.of(pattern);
        }
        List<Path> found = List.of(Objects.requireNonNullElse(pattern.getRoot(), Path.of("")));
        for (Path part : pattern) {
            found = found.stream()
                    .filter(Files::isDirectory)
                    .flatMap(folder -> matches(folder, part.toString()).stream())
                    .toList();
        }
        List<Path> files =
                found.stream().filter(file -> !Files.isDirectory(file)).sorted().toList();
        if (files.isEmpty()) {
            throw new KithException(pattern + ": no file matches; check the pattern and the working folder");
        }
        return files;
    }

    private static List<Path> matches(Path folder, String part) {
        if (Files.exists(folder.resolve(part))) {
            return List.of(folder.resolve(part));
        }
        if (part.equals("**")) {
            Stream<Path> below = matches(folder, "*").stream()
                    .flatMap(entry -> Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                            ? matches(entry, part).stream()
                            : Stream.of(entry));
            return Stream.concat(Stream.of(folder), below).toList();
        }
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, part)) {
            return Streams.stream(entries)
                    .filter(entry -> part.startsWith(".")
                            || !entry.getFileName().toString().startsWith("."))
                    .toList();
        } catch (PatternSyntaxException e) {
            throw new KithException(
                    folder.resolve(part) + ": is no file, and no valid pattern: " + e.getDescription(), e);
        } catch (IOException e) {
            throw new KithException(folder + ": cannot be listed; check its permissions", e);
        }
    }
}
