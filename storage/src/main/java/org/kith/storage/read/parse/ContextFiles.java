package org.kith.storage.read.parse;

import com.apicatalog.jsonld.document.Document;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.loader.DocumentLoader;
import com.apicatalog.jsonld.loader.DocumentLoaderOptions;
import jakarta.json.JsonStructure;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.kith.storage.text.TextFile;

/**
 * The JSON-LD contexts that one document names. A file is read only if its real path lies in or below the document's
 * real folder, so that a document from a stranger cannot read other files. {@link RemoteContexts} has the remote ones.
 */
final class ContextFiles implements DocumentLoader {
    private final @Nullable Path folder;
    private final TermFactory profile;
    private final RemoteContexts remote;

    ContextFiles(String documentIri, TermFactory profile, RemoteContexts remote) {
        Path document = path(URI.create(documentIri));
        // A pipe or an entry of an archive has no folder.
        this.folder = document != null && Files.isRegularFile(document) ? document.getParent() : null;
        this.profile = profile;
        this.remote = remote;
    }

    @Override
    public Document loadDocument(URI iri, DocumentLoaderOptions options) {
        Path beside = besideDocument(iri);
        if (beside != null && Files.exists(beside)) {
            return read(beside, iri);
        }
        if (!"file".equalsIgnoreCase(iri.getScheme())) {
            return remote.loadDocument(iri, options);
        }
        return read(beside == null ? path(iri) : beside, iri);
    }

    /** A relative name was resolved against the base, which --base may have moved away from the document's folder. */
    private @Nullable Path besideDocument(URI iri) {
        String base = profile.documentBase();
        String baseFolder = base.substring(0, base.lastIndexOf('/') + 1);
        if (folder == null
                || baseFolder.isEmpty()
                || baseFolder.endsWith("://")
                || !iri.toString().startsWith(baseFolder)) {
            return null;
        }
        return path(URI.create(folder.toUri() + iri.toString().substring(baseFolder.length())));
    }

    private static @Nullable Path path(URI iri) {
        try {
            // Path.of refuses characters beyond ASCII, and toASCIIString would normalize them.
            return "file".equalsIgnoreCase(iri.getScheme()) ? new File(iri).toPath() : null;
        } catch (IllegalArgumentException notAPath) {
            return null;
        }
    }

    private Document read(@Nullable Path file, URI iri) {
        if (folder == null) {
            throw fault(iri, "the document is not a file in a folder; save both as files, and load the document");
        }
        try {
            boolean exists = file != null && Files.exists(file);
            Path real = file == null ? null : exists ? file.toRealPath() : file.normalize();
            if (real == null || !real.startsWith(folder)) {
                throw fault(iri, "it lies outside the document's folder; copy it into " + folder);
            }
            // The path of a missing file is not real, and may still lead through a link.
            if (!exists || !Files.isRegularFile(real)) {
                throw fault(iri, "there is no such file; put it there, or copy its text into the document");
            }
            if (Files.size(real) > RemoteContexts.MAX_BYTES) {
                throw fault(iri, "it is larger than the limit of " + (RemoteContexts.MAX_BYTES >> 20) + " MiB");
            }
            JsonDocument document = JsonDocument.of(parse(real));
            document.setDocumentUrl(iri);
            return document;
        } catch (IOException e) {
            throw fault(iri, String.valueOf(e.getMessage()));
        }
    }

    private JsonStructure parse(Path file) throws IOException {
        try (Reader text = TextFile.open(file, warning -> profile.warn("encoding", warning))) {
            JsonValues values = new JsonValues(text, doubt -> profile.warn("repeated", doubt.describe(file)));
            JsonStructure context = values.hasNext() ? values.next() : null;
            if (context == null || values.hasNext()) {
                throw new SyntaxFault("it must hold one JSON object", 0, 0);
            }
            return context;
        } catch (SyntaxFault inContext) {
            throw profile.fault("cannot read the context " + inContext.describe(file));
        }
    }

    private SyntaxFault fault(URI iri, String cause) {
        return profile.fault("cannot read the context " + iri + ": " + cause);
    }
}
