package org.kith.overlay.service;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.service.Advertisement.Kind;

/** Joins what a group's rendezvous keeps with what its members say of themselves. */
record DiscoveryService(Services services) implements Discovery {
    private static final Duration SHORTEST = Duration.ofSeconds(1);
    private static final Duration LONGEST = Duration.ofDays(365);

    /** Listings that compare equal say the same thing: all members advertise their group. */
    private static final Comparator<Listing> ORDER = Comparator.<Listing, Kind>comparing(
                    listing -> listing.advertisement().kind())
            .thenComparing(listing -> listing.advertisement().name())
            .thenComparing((one, other) -> one.advertisement().kind() == Kind.GROUP
                    ? 0
                    : one.publisher()
                            .peer()
                            .id()
                            .compareTo(other.publisher().peer().id()));

    @Override
    public CompletableFuture<?> publish(
            Group group, Advertisement advertisement, Duration lifetime, boolean renewed, Meter meter) {
        return services.withPortfolio(portfolio -> {
            requireFree(advertisement.kind());
            portfolio.requireMember(group);
            if (lifetime.compareTo(SHORTEST) < 0 || lifetime.compareTo(LONGEST) > 0) {
                throw new KithException("a lifetime runs from a second to 365 days");
            }
            if (advertisement.kind() == Kind.PEER
                    && !advertisement.name().equals(services.self().name())) {
                throw new KithException("a peer advertises only itself, and this is "
                        + services.self().name());
            }
            var notice = new AdvertisementLease(group, advertisement, lifetime.toMillis());
            return renewed ? portfolio.keep(notice, meter) : portfolio.postOnce(notice, meter);
        });
    }

    @Override
    public CompletableFuture<Boolean> withdraw(Group group, Kind kind, String name, Meter meter) {
        return services.withPortfolio(portfolio -> {
            requireFree(kind);
            return portfolio.withdraw(new AdvertisementLease.Title(group, kind, name), meter);
        });
    }

    private static void requireFree(Kind kind) {
        if (kind == Kind.GROUP || kind == Kind.PIPE) {
            throw new KithException("a peer advertises a group while it is a member, and a pipe while it listens");
        }
    }

    @Override
    public CompletableFuture<Found> search(Group group, Search search, Meter meter) {
        return services.node().onNode(() -> {
            var published = orGap(
                    published(group, search, ByteString.EMPTY, meter)
                            .thenApply(listings -> new Found(listings, List.of())),
                    group);
            return published.thenCombine(
                    orGap(given(group, search, meter), group), (kept, told) -> merge(search, kept, told));
        });
    }

    private static CompletableFuture<Found> orGap(CompletableFuture<Found> found, Group group) {
        return found.exceptionally(failure -> {
            if (Futures.cause(failure) instanceof KithException known) {
                return new Found(List.of(), List.of("the rendezvous of " + group + ": " + known.getMessage()));
            }
            throw new CompletionException(failure);
        });
    }

    private CompletableFuture<Found> given(Group group, Search search, Meter meter) {
        var survey = new MemberQuery(services);
        if (!search.wants(Kind.PEER) && !search.wants(Kind.KB) && (group.isMade() || !search.wants(Kind.GROUP))) {
            return completedFuture(new Found(List.of(), List.of()));
        }
        if (group.isMade()) {
            return exactly(AdvertisementLease.Title.membership(group), meter)
                    .thenCompose(members ->
                            survey.members(group, Lists.transform(members, Listing::publisher), search, meter));
        }
        return group.isDomain() ? survey.domain(group, search, meter) : survey.world(search, meter);
    }

    /** What a peer has published takes the place of what it would say by itself under the same name. */
    private static Found merge(Search search, Found published, Found given) {
        Set<Listing> alive = new TreeSet<>(ORDER);
        alive.addAll(given.listings());
        // Every live peer answers such a search itself, so an advertisement of any other peer has outlived it.
        boolean rollCall = search.patterns().stream().allMatch(pattern -> Search.BUILT_IN.contains(pattern.name()));
        Set<Listing> all = new TreeSet<>(ORDER);
        published.listings().stream()
                .filter(listing -> !rollCall || listing.advertisement().kind() != Kind.PEER || alive.contains(listing))
                .sorted(Comparator.comparingLong(Listing::millisLeft).reversed())
                .forEach(all::add);
        all.addAll(given.listings());
        return new Found(
                List.copyOf(all),
                Stream.concat(published.gaps().stream(), given.gaps().stream())
                        .distinct()
                        .toList());
    }

    /** Every peer's advertisement under one title. */
    CompletableFuture<List<Listing>> exactly(AdvertisementLease.Title title, Meter meter) {
        return published(title.group(), Search.named(title.kind(), title.name()), ByteString.EMPTY, meter)
                .thenApply(listings -> listings.stream()
                        .filter(listing -> listing.advertisement().name().equals(title.name()))
                        .toList());
    }

    private CompletableFuture<List<Listing>> published(Group group, Search search, ByteString from, Meter meter) {
        return services.order(services.keyOf(group), new RendezvousStore.Find(search, from), meter)
                .thenApply(RendezvousStore.Page.class::cast)
                .thenCompose(page -> page.next().isEmpty()
                        ? completedFuture(page.listings())
                        : published(group, search, page.next(), meter)
                                .thenApply(rest -> Stream.concat(page.listings().stream(), rest.stream())
                                        .toList()));
    }
}
