package org.kith.shell.session;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterators;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Group;
import org.kith.shell.format.Prefixes;
import org.kith.shell.format.TurtleTerms;
import org.kith.storage.RdfPeer;

/** Tab completions for one session. It sends no message, so pressing Tab cannot change a measurement. */
public final class Suggestions {
    private static final int MOST = 5000;

    /** At most this many quads are scanned for one press of Tab, which takes about a second on disk. */
    private static final int MOST_QUADS = 250_000;

    private final Session session;
    private final SetMultimap<Advertisement.Kind, String> heardOf = HashMultimap.create();

    Suggestions(Session session) {
        this.session = session;
    }

    public void note(Advertisement advertisement) {
        heardOf.put(advertisement.kind(), advertisement.name());
    }

    /** The completions that begin with {@code start}, for an argument label such as NODE. */
    public List<String> values(String label, String start) {
        Stream<String> values = switch (label) {
            case "NODE" -> session.knownNodes();
            case "DOMAIN" -> session.knownDomains();
            case "GROUP" ->
                Streams.concat(
                        Stream.of(Group.WORLD.name()), heardOf(Advertisement.Kind.GROUP), session.knownDomains());
            case "PIPE" -> heardOf(Advertisement.Kind.PIPE);
            case "IRI", "SPARQL" -> iris(start);
            default -> start.contains(":") ? iris(start) : Stream.empty();
        };
        return values.filter(value -> value.startsWith(start))
                .distinct()
                .limit(MOST)
                .toList();
    }

    /** The names in the advertisements that commands have come across. */
    Stream<String> heardOf(Advertisement.Kind kind) {
        return heardOf.get(kind).stream();
    }

    /** Prefixes first; after a colon, the IRIs that answers have shown and that the knowledge bases at hand mention. */
    private Stream<String> iris(String start) {
        Prefixes prefixes = session.prefixes();
        boolean bracketed = start.startsWith("<");
        int colon = start.indexOf(':');
        if (!bracketed && colon < 0) {
            return prefixes.names().stream().map(name -> name + ":");
        }
        String lead = bracketed ? "<" : start.substring(0, colon + 1);
        String namespace = bracketed ? "" : prefixes.asMap().get(start.substring(0, colon));
        if (namespace == null) {
            return Stream.empty();
        }
        String wanted = namespace + start.substring(lead.length()).replace("\\", "");
        return known(wanted).stream()
                .map(iri -> iri.substring(namespace.length()))
                .flatMap(rest -> bracketed ? Stream.of(rest + ">") : Prefixes.localName(rest).stream())
                .map(rest -> lead + rest);
    }

    private Set<String> known(String start) {
        Set<String> found = new TreeSet<>(Sets.filter(session.prefixes().shown(), iri -> iri.startsWith(start)));
        List<RdfPeer> holders = session.localPeers().values().stream()
                .filter(peer -> peer.size() > 0)
                .toList();
        for (RdfPeer holder : holders) {
            holder.export(quads -> Iterators.limit(quads, Math.max(1, MOST_QUADS / holders.size()))
                    .forEachRemaining(quad -> TurtleTerms.of(quad.asTriple())
                            .filter(term -> term.isURI() && term.getURI().startsWith(start))
                            .forEach(term -> found.add(term.getURI()))));
        }
        return found;
    }
}
