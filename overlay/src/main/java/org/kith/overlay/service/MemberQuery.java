package org.kith.overlay.service;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.service.Advertisement.Kind;
import org.kith.overlay.state.Identity;
import org.kith.overlay.wire.Fixed;

/**
 * Asks peers what they would advertise of themselves. This costs about two messages a peer, but only when someone
 * searches; publishing it all would cost every peer messages for as long as it runs.
 */
record MemberQuery(Services services) {
    static final Service<Look, Seen> SERVICE = Service.of(ServiceId.MEMBER_QUERY, Look.class, Seen.class);

    record Look(Group group, Search search) {}

    /** @param rings those on which the peer has neighbours; only the first peer of a ring says */
    record Seen(List<Listing> listings, List<Neighbouring> rings) {}

    record Neighbouring(@Fixed long ring) {}

    CompletableFuture<Discovery.Found> members(Group group, List<Contact> members, Search search, Meter meter) {
        List<Span> keys =
                members.stream().map(member -> Span.of(member.peer().id())).toList();
        return ask(keys, new Look(group, search), meter).thenApply(answers -> found(List.of(answers)));
    }

    CompletableFuture<Discovery.Found> domain(Group group, Search search, Meter meter) {
        return ask(List.of(Span.whole(services.keyOf(group).domain())), new Look(group, search), meter)
                .thenApply(answers -> found(List.of(answers)));
    }

    /** Goes from ring to ring in waves. A peer knows the rings on either side of its own, so none is missed. */
    CompletableFuture<Discovery.Found> world(Search search, Meter meter) {
        long own = services.node().identity().id().domain();
        return wave(List.of(own), new HashSet<>(Set.of(own)), new ArrayList<>(), search, meter);
    }

    private CompletableFuture<Discovery.Found> wave(
            List<Long> rings, Set<Long> known, List<Answers<Seen>> soFar, Search search, Meter meter) {
        if (rings.isEmpty()) {
            return completedFuture(found(soFar));
        }
        Identity self = services.node().identity();
        // Where each domain has a ring of its own, any one peer can speak for it.
        boolean oneWillDo = search.kind() == Kind.GROUP
                && self.id().domain() == self.domain().hash();
        List<Span> spans = rings.stream()
                .map(ring -> oneWillDo ? Span.of(new Id(ring, Long.MIN_VALUE)) : Span.whole(ring))
                .toList();
        return ask(spans, new Look(Group.WORLD, search), meter).thenCompose(answers -> {
            soFar.add(answers);
            List<Long> next = new ArrayList<>();
            answers.list().stream()
                    .flatMap(answer -> answer.content().rings.stream())
                    .filter(neighbouring -> known.add(neighbouring.ring))
                    .forEach(neighbouring -> next.add(neighbouring.ring));
            return wave(next, known, soFar, search, meter);
        });
    }

    private CompletableFuture<Answers<Seen>> ask(List<Span> spans, Look look, Meter meter) {
        return services.node()
                .ask(
                        SERVICE,
                        spans.stream().map(span -> new Question<>(span, look)).toList(),
                        meter);
    }

    private static Discovery.Found found(List<Answers<Seen>> all) {
        return new Discovery.Found(
                all.stream()
                        .flatMap(answers -> answers.list().stream())
                        .flatMap(answer -> answer.content().listings.stream())
                        .toList(),
                all.stream().flatMap(answers -> answers.failures().stream()).toList());
    }

    CompletableFuture<List<Seen>> answer(List<Question<Look>> looks) {
        Contact self = services.self();
        List<Neighbouring> rings = looks.stream().anyMatch(MemberQuery::isFirst)
                ? services.node().routes().neighbours().stream()
                        .map(peer -> new Neighbouring(peer.id().domain()))
                        .distinct()
                        .toList()
                : List.of();
        CompletableFuture<List<Advertisement>> contents =
                looks.stream().anyMatch(look -> look.content().search.wants(Kind.KB))
                        ? services.node().host().work(() -> services.contents().advertisements(self.name()))
                        : completedFuture(List.of());
        return contents.thenApply(more -> looks.stream()
                .map(look -> new Seen(listings(look, self, more), isFirst(look) ? rings : List.of()))
                .toList());
    }

    private static boolean isFirst(Question<Look> look) {
        return look.span().from() == Long.MIN_VALUE && look.content().group.equals(Group.WORLD);
    }

    /** Nothing from a peer that was asked only because it has inherited the key of a dead member or domain. */
    private static List<Listing> listings(Question<Look> look, Contact self, List<Advertisement> contents) {
        Group group = look.content().group;
        boolean meant = group.isMade()
                ? look.span().first().equals(self.peer().id())
                : group.equals(Group.WORLD) || group.equals(Group.of(self.domain()));
        List<Advertisement> own = new ArrayList<>(contents);
        own.add(new Advertisement(Kind.PEER, self.name(), List.of()));
        if (!group.isMade()) {
            own.add(new Advertisement(Kind.GROUP, self.domain().iri(), List.of()));
        }
        return own.stream()
                .filter(advertisement -> meant && look.content().search.matches(advertisement, self))
                .map(advertisement -> new Listing(advertisement, self, 0))
                .toList();
    }
}
