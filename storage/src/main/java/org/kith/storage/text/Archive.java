package org.kith.storage.text;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;

/**
 * Hands out the files in a zip or tar archive, one after another and as streams. An entry's name is only ever a label:
 * nothing is written or looked up by it.
 */
public final class Archive {
    private static final Splitter FOLDERS =
            Splitter.on(CharMatcher.anyOf("/\\")).omitEmptyStrings();

    /** Is given an archive's entries in their order there, except for folders and hidden files. */
    public interface Visitor {
        /**
         * Takes a regular file.
         *
         * @param path relative, with slashes, and without {@code .} and {@code ..}
         * @param content valid until this returns
         */
        void file(String path, InputStream content);

        /** A symbolic link, which has no content and is not followed. */
        default void link(String path) {}
    }

    private final Visitor visitor;

    private Archive(Visitor visitor) {
        this.visitor = visitor;
    }

    /**
     * Visits the entries, if the file is an archive, compressed or not.
     *
     * @param name what messages call the file
     * @return whether it is an archive
     */
    public static boolean visit(Path file, String name, Visitor visitor) {
        try (FileBytes bytes = FileBytes.open(file, name)) {
            return visit(file, bytes, visitor);
        }
    }

    /** The same for a file that is open, and of which nothing is read unless it is an archive. */
    static boolean visit(Path file, FileBytes bytes, Visitor visitor) {
        if (ZipEntries.startIn(bytes)) {
            ZipEntries.read(file, bytes, new Archive(visitor));
        } else if (TarEntries.startIn(bytes)) {
            TarEntries.read(bytes, new Archive(visitor));
        } else {
            return false;
        }
        return true;
    }

    static boolean startsIn(FileBytes bytes) {
        return ZipEntries.startIn(bytes) || TarEntries.startIn(bytes);
    }

    void file(String name, InputStream content) {
        if (isVisible(name)) {
            visitor.file(path(name), content);
        }
    }

    void link(String name) {
        if (isVisible(name)) {
            visitor.link(path(name));
        }
    }

    /** macOS keeps each file's attributes in a twin under __MACOSX. */
    static boolean isVisible(String name) {
        return steps(name).stream().noneMatch(step -> step.startsWith(".") || step.equals("__MACOSX"));
    }

    static String path(String name) {
        List<String> steps = steps(name);
        return steps.isEmpty() ? "-" : CharMatcher.javaIsoControl().replaceFrom(String.join("/", steps), '_');
    }

    private static List<String> steps(String name) {
        return FOLDERS.splitToStream(name)
                .filter(step -> !step.equals(".") && !step.equals(".."))
                .toList();
    }
}
