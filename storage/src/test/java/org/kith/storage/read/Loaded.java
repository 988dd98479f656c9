package org.kith.storage.read;

import com.google.common.collect.ImmutableList;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/** What reading one file gave. */
public record Loaded(List<Quad> quads, List<String> warnings, Map<String, String> prefixes) {
    public static Loaded from(Path file) {
        return from(file, ReadOptions.DEFAULT);
    }

    public static Loaded from(Path file, ReadOptions options) {
        try (Documents documents = Documents.read(List.of(file), options, count -> {})) {
            return new Loaded(ImmutableList.copyOf(documents.whole()), documents.warnings(), documents.prefixes());
        }
    }

    public List<Node> objects() {
        return quads.stream().map(Quad::getObject).toList();
    }

    public List<String> subjects() {
        return quads.stream().map(quad -> quad.getSubject().toString()).toList();
    }
}
