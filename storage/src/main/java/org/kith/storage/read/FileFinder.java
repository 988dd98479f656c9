package org.kith.storage.read;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;

/** Turns the paths that a user gave into files: folders and glob patterns in order of name, and each file once. */
final class FileFinder {
    private static final CharMatcher GLOB = CharMatcher.anyOf("*?[{");
    private static final Pattern ANY_FOLDERS = Pattern.compile("(?<=^|[/{,])(?:\\*\\*/)+");

    /** @param named whether the user gave the file or a pattern for it, rather than a folder that holds it */
    record Found(Path path, boolean named) {}

    private FileFinder() {}

    static List<Found> find(List<Path> given, Warnings warnings) {
        Map<Path, Found> byIdentity = new LinkedHashMap<>();
        for (Path path : given) {
            if (path.equals(Documents.STANDARD_INPUT)) {
                byIdentity.putIfAbsent(path, new Found(path, true));
                continue;
            }
            for (Path match :
                    Files.notExists(path) && GLOB.matchesAnyOf(path.toString()) ? glob(path) : List.of(path)) {
                boolean folder = Files.isDirectory(match);
                for (Path file : folder ? rdfFiles(match, warnings) : List.of(match)) {
                    byIdentity.putIfAbsent(Source.identity(file), new Found(file, !folder));
                }
            }
        }
        return List.copyOf(byIdentity.values());
    }

    private static List<Path> rdfFiles(Path folder, Warnings warnings) {
        List<Path> files = new ArrayList<>();
        for (Path file : below(folder, Integer.MAX_VALUE)) {
            if (!Files.isDirectory(file)) {
                whyNotData(file)
                        .ifPresentOrElse(reason -> passOver(file.toString(), reason, warnings), () -> files.add(file));
            }
        }
        if (files.isEmpty()) {
            throw new KithException(folder + ": the folder holds no RDF files");
        }
        return files;
    }

    /** A pipe is judged by its name alone, as looking into it would use it up. */
    private static Optional<String> whyNotData(Path file) {
        if (!Files.isRegularFile(file)) {
            return Syntaxes.namedAsData(file) ? Optional.empty() : Optional.of(Syntaxes.NOT_RDF);
        }
        try (Source source = Source.of(file)) {
            return Syntaxes.whyNotData(source);
        }
    }

    /** Each reason is a warning of its own, so that a README does not hide a file in HDT. */
    static void passOver(String file, String reason, Warnings warnings) {
        warnings.add(reason, file + ": passed over, as it " + reason);
    }

    private static List<Path> glob(Path pattern) {
        Path fixed = Objects.requireNonNullElse(pattern.getRoot(), Path.of(""));
        int names = 0;
        while (GLOB.matchesNoneOf(pattern.getName(names).toString())) {
            fixed = fixed.resolve(pattern.getName(names++));
        }
        int depth = pattern.toString().contains("**") ? Integer.MAX_VALUE : pattern.getNameCount() - names;
        List<Path> matches;
        try {
            List<PathMatcher> matchers = spellings(pattern.toString())
                    .map(glob -> FileSystems.getDefault().getPathMatcher("glob:" + glob))
                    .toList();
            matches = Files.isDirectory(fixed)
                    ? below(fixed, depth).stream()
                            .filter(path -> matchers.stream().anyMatch(matcher -> matcher.matches(path)))
                            .toList()
                    : List.of();
        } catch (PatternSyntaxException e) {
            throw new KithException(pattern + ": no such file, and not a valid pattern: " + e.getDescription(), e);
        }
        if (matches.isEmpty()) {
            throw new KithException(
                    pattern + ": no such file, and none matches; check the name and the working folder");
        }
        return matches;
    }

    /** The pattern with and without each {@code **} folder, which in Java, unlike in a shell, needs at least one. */
    private static Stream<String> spellings(String glob) {
        Matcher folders = ANY_FOLDERS.matcher(glob);
        if (!folders.find()) {
            return Stream.of(glob);
        }
        String start = glob.substring(0, folders.start());
        return spellings(glob.substring(folders.end())).flatMap(rest -> Stream.of(start + rest, start + "**/" + rest));
    }

    /** Everything in a folder that is not hidden. Links are followed, but not in circles. */
    private static List<Path> below(Path folder, int depth) {
        List<Path> found = new ArrayList<>();
        walk(folder, depth, new HashSet<>(), found);
        return found;
    }

    private static void walk(Path folder, int depth, Set<Path> seen, List<Path> found) {
        Cancellation.check();
        if (depth == 0 || !Files.isDirectory(folder) || !seen.add(Source.identity(folder))) {
            return;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.sorted().toList()) {
                if (!String.valueOf(entry.getFileName()).startsWith(".")) {
                    found.add(entry);
                    walk(entry, depth - 1, seen, found);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new KithException(folder + ": the folder cannot be listed; check its permissions", e);
        }
    }
}
