package org.kith.shell.command.peers;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.Discovery;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Listing;
import org.kith.overlay.service.PeerInformation;
import org.kith.overlay.service.Search;
import org.kith.overlay.service.Services;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.Network;
import org.kith.shell.input.Syntax;
import org.kith.shell.session.Session;

/** One command's calls to the current node's peer services. Each call blocks, and all share one cost meter. */
final class ServiceCalls {
    private final Session session;
    private final Network network;
    private final Meter meter;

    ServiceCalls(Session session, Network network, Meter meter) {
        this.session = session;
        this.network = network;
        this.meter = meter;
    }

    <T> T get(BiFunction<Services, Meter, CompletableFuture<T>> operation) {
        return network.await(operation.apply(session.peer().services(), meter));
    }

    void await(BiFunction<Services, Meter, CompletableFuture<?>> operation) {
        network.await(operation.apply(session.peer().services(), meter));
    }

    List<Group> joined() {
        return get((services, spent) -> services.groups().joined());
    }

    Discovery.Found search(Group group, Search search) {
        Discovery.Found found = get((services, spent) -> services.discovery().search(group, search, spent));
        found.listings().forEach(listing -> session.suggestions().note(listing.advertisement()));
        return found;
    }

    /** The group that a word names, which must exist; without a word, the current group. */
    Group group(@Nullable String word) {
        if (word == null) {
            return session.group();
        }
        String name = AdvertisementSyntax.name(word, Advertisement.Kind.GROUP);
        Group group = name.contains(":")
                ? Group.of(session.peer().placement().domain(session.prefixes().expand(name)))
                : new Group(name);
        if (joined().contains(group)) {
            return group;
        }
        Discovery.Found all = search(Group.WORLD, Search.all(Advertisement.Kind.GROUP));
        List<String> names = new ArrayList<>(names(all));
        if (names.contains(group.name()) || !all.gaps().isEmpty()) {
            return group;
        }
        names.add(Group.WORLD.name());
        throw new KithException("there is no group " + group + "; "
                + Syntax.guess(name, names, "'groups' lists them, and 'mkpgrp' makes one"));
    }

    /** The node of that name or, without one, the current node. */
    Contact contact(@Nullable String word) {
        Contact self = session.peer().services().self();
        if (word == null || word.equals(self.name())) {
            return self;
        }
        return session.knownContact(word).orElseGet(() -> discover(word));
    }

    private Contact discover(String word) {
        String name = word.contains(":") ? Endpoint.parse(word).toString() : word;
        Discovery.Found found = search(Group.WORLD, Search.named(Advertisement.Kind.PEER, name));
        return found.listings().stream()
                .map(Listing::publisher)
                .filter(contact -> contact.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new KithException("no node " + word + " answers; 'peers' lists those that do"));
    }

    /** Asks one peer, and names it if that fails. */
    <T> T ask(Contact peer, BiFunction<PeerInformation, Meter, CompletableFuture<T>> question) {
        try {
            return get((services, spent) -> question.apply(services.information(), spent));
        } catch (KithException e) {
            throw new KithException(
                    String.valueOf(e.getMessage()).replace(peer.peer().address(), peer.name()), e);
        }
    }

    private static List<String> names(Discovery.Found found) {
        return Lists.transform(
                found.listings(), listing -> listing.advertisement().name());
    }
}
