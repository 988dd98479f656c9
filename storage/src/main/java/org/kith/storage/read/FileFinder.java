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
import java.util.Set;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;

/** Turns the paths that a user gave into files: folders and glob patterns in order of name, and each file once. */
final class FileFinder {
    private static final CharMatcher GLOB = CharMatcher.anyOf("*?[{");

    private FileFinder() {}

    static List<Path> find(List<Path> given, Warnings warnings) {
        Map<Path, Path> byIdentity = new LinkedHashMap<>();
        for (Path path : given) {
            if (path.equals(Documents.STANDARD_INPUT)) {
                byIdentity.putIfAbsent(path, path);
                continue;
            }
            for (Path match :
                    Files.notExists(path) && GLOB.matchesAnyOf(path.toString()) ? glob(path) : List.of(path)) {
                for (Path file : Files.isDirectory(match) ? rdfFiles(match, warnings) : List.of(match)) {
                    byIdentity.putIfAbsent(Source.identity(file), file);
                }
            }
        }
        return List.copyOf(byIdentity.values());
    }

    private static List<Path> rdfFiles(Path folder, Warnings warnings) {
        List<Path> files = new ArrayList<>();
        for (Path file : below(folder, Integer.MAX_VALUE)) {
            if (Files.isDirectory(file)) {
                continue;
            }
            if (Syntaxes.isRdf(file)) {
                files.add(file);
            } else {
                warnings.add("passed over", file + ": passed over, as it does not look like RDF; name it to load it");
            }
        }
        if (files.isEmpty()) {
            throw new KithException(folder + ": the folder holds no RDF files");
        }
        return files;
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
            PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + pattern);
            matches = Files.isDirectory(fixed)
                    ? below(fixed, depth).stream().filter(matcher::matches).toList()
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
