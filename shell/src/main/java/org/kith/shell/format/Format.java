package org.kith.shell.format;

import com.google.common.base.Ascii;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.kith.shell.input.UserFile;

/** The forms in which an answer is shown or saved. */
public enum Format {
    TABLE("txt"),
    CSV("csv"),
    TSV("tsv"),
    JSON("json", "srj"),
    TURTLE("ttl");

    @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed.
    private final List<String> extensions;

    Format(String... extensions) {
        this.extensions = List.of(extensions);
    }

    /** The format that a file's name suggests. */
    public static Optional<Format> of(UserFile file) {
        String name = Ascii.toLowerCase(file.name());
        return Arrays.stream(values())
                .filter(format -> format.extensions.stream().anyMatch(extension -> name.endsWith("." + extension)))
                .findFirst();
    }

    @Override
    public String toString() {
        return Ascii.toLowerCase(name());
    }
}
