package org.kith.shell.picture;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.kith.shell.output.Text;
import org.kith.storage.association.Edge;
import org.kith.testbed.report.Palette;

/**
 * The edges that connect two entities, and the words for their terms.
 *
 * @param edges those of the first paths first
 * @param spelling a term as the shell shows it
 * @param labels of those entities that have one
 */
public record Connection(
        Node from, Node to, List<Edge> edges, Function<Node, String> spelling, Map<Node, String> labels) {

    /** The entities of some edges, each once. */
    public static Set<Node> entities(List<Edge> edges) {
        Set<Node> entities = new LinkedHashSet<>();
        edges.forEach(edge -> Collections.addAll(
                entities, edge.triple().getSubject(), edge.triple().getObject()));
        return entities;
    }

    String name(Node entity) {
        return Text.escapeControls(labels.getOrDefault(entity, shortName(entity)));
    }

    /** What follows the last slash, hash or colon of an IRI. */
    String shortName(Node term) {
        String local =
                term.isURI() ? term.getURI().replaceFirst("^.*[/#](?=.)", "").replace('_', ' ') : spelling.apply(term);
        return Text.escapeControls(local);
    }

    /** A colour for each knowledge base, in order of how many edges it states. */
    Map<String, String> colours() {
        Multiset<String> said = LinkedHashMultiset.create();
        edges.forEach(edge -> said.addAll(edge.bases()));
        Map<String, String> colours = new LinkedHashMap<>();
        Multisets.copyHighestCountFirst(said)
                .elementSet()
                .forEach(base -> colours.put(base, Palette.distinct(colours.size())));
        return colours;
    }

    /** The first {@code most} edges, without those that then lead to a dead end. */
    Connection first(int most) {
        List<Edge> kept = new ArrayList<>(edges.subList(0, Math.min(most, edges.size())));
        for (boolean cut = kept.size() < edges.size(); cut; ) {
            Multiset<Node> degrees = HashMultiset.create();
            kept.forEach(edge -> Collections.addAll(
                    degrees, edge.triple().getSubject(), edge.triple().getObject(), from, to));
            cut = kept.removeIf(edge -> degrees.count(edge.triple().getSubject()) == 1
                    || degrees.count(edge.triple().getObject()) == 1);
        }
        return new Connection(from, to, kept, spelling, labels);
    }
}
