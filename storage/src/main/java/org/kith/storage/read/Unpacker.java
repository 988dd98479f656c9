package org.kith.storage.read;

import java.io.InputStream;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.text.Archive;

/** Finds the RDF files in a source: the source itself or, if it is an archive, the entries that a folder would give. */
final class Unpacker {
    /** An archive can be made to hold itself. */
    private static final int MAX_DEPTH = 4;

    private final Warnings warnings;
    private final Consumer<Source> reader;
    private int files;
    private @Nullable String hint;

    /** @param reader is given each RDF file, which is valid until it returns */
    Unpacker(Warnings warnings, Consumer<Source> reader) {
        this.warnings = warnings;
        this.reader = reader;
    }

    /** How many files the reader has been given. */
    int files() {
        return files;
    }

    /** @param named whether the user asked for this very file, so that it must hold RDF */
    void read(Source source, boolean named) {
        int before = files;
        hint = null;
        read(source, 0);
        if (files == before) {
            String empty = source.name() + ": the archive holds no RDF files";
            if (named) {
                throw new KithException(hint == null ? empty : empty + "; " + hint);
            }
            warnings.add("archive without RDF", empty);
        }
    }

    private void read(Source source, int depth) {
        if (!source.visitEntries(new Entries(source, depth + 1))) {
            reader.accept(source);
            files++;
        }
    }

    private void passOver(String entry, String reason) {
        // A format with a name says more than a README does.
        if (hint == null || !reason.equals(Syntaxes.NOT_RDF)) {
            hint = entry + " " + reason;
        }
        FileFinder.passOver(entry, reason, warnings);
    }

    private final class Entries implements Archive.Visitor {
        private final Source archive;
        private final int depth;

        Entries(Source archive, int depth) {
            this.archive = archive;
            this.depth = depth;
        }

        @Override
        public void file(String path, InputStream content) {
            if (depth > MAX_DEPTH) {
                throw new KithException(
                        archive.name() + ": archives are nested more than " + MAX_DEPTH + " deep; unpack them first");
            }
            try (Source entry = archive.entry(path, content)) {
                Optional<String> reason = Syntaxes.whyNotData(entry);
                if (reason.isPresent()) {
                    passOver(entry.name().toString(), reason.get());
                } else {
                    read(entry, depth);
                }
            }
        }

        @Override
        public void link(String path) {
            passOver(archive.name() + "/" + path, "is a link; unpack the archive to follow it");
        }
    }
}
