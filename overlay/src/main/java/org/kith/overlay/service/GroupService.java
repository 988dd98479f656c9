package org.kith.overlay.service;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Id;
import org.kith.overlay.service.Advertisement.Attribute;
import org.kith.overlay.service.Advertisement.Kind;

/** Every member advertises its group twice: in the world, so that it can be found, and within it, as a member. */
record GroupService(Services services) implements Groups {
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}._-]{0,63}");

    @Override
    public CompletableFuture<?> create(Group group, List<Attribute> attributes, Meter meter) {
        return services.withPortfolio(portfolio -> {
            if (!NAME.matcher(group.name()).matches()) {
                throw new KithException("a group's name is up to 64 letters, digits, dots, dashes and underscores, and"
                        + " starts with a letter or a digit");
            }
            return advertisement(group, meter).thenCompose(existing -> {
                if (existing.isPresent() || !group.isMade()) {
                    throw new KithException("there is a group " + group + " already; join it, or choose another name");
                }
                return enter(portfolio, new Advertisement(Kind.GROUP, group.name(), attributes), meter);
            });
        });
    }

    @Override
    public CompletableFuture<Boolean> join(Group group, Meter meter) {
        return services.withPortfolio(portfolio -> {
            if (portfolio.isMember(group)) {
                return completedFuture(false);
            }
            if (group.isDomain()) {
                throw new KithException("a peer stays in the one domain that it was started in, and that of "
                        + services.self().name() + " is " + services.self().domain());
            }
            return advertisement(group, meter)
                    .thenCompose(found -> enter(
                            portfolio,
                            found.orElseThrow(() -> new KithException("there is no group " + group)),
                            meter));
        });
    }

    private CompletableFuture<Optional<Advertisement>> advertisement(Group group, Meter meter) {
        return new DiscoveryService(services)
                .exactly(new AdvertisementLease.Title(Group.WORLD, Kind.GROUP, group.name()), meter)
                .thenApply(listings -> listings.stream().findFirst().map(Listing::advertisement));
    }

    private static CompletableFuture<Boolean> enter(OwnAdvertisements portfolio, Advertisement group, Meter meter) {
        return portfolio
                .keep(AdvertisementLease.leased(Group.WORLD, group), meter)
                .thenCompose(
                        advertised -> portfolio.keep(AdvertisementLease.leased(new Group(group.name()), group), meter));
    }

    @Override
    public CompletableFuture<?> leave(Group group, Meter meter) {
        return services.withPortfolio(portfolio -> {
            if (!portfolio.isMember(group)) {
                throw new KithException(services.self().name() + " is not in the group " + group);
            }
            if (!group.isMade()) {
                throw new KithException("a peer cannot leave the world or its domain while it is in the overlay");
            }
            return Futures.all(portfolio.titles().stream()
                            .filter(title -> title.group().equals(group))
                            .map(title -> portfolio.withdraw(title, meter))
                            .toList())
                    .thenCompose(withdrawn -> portfolio.release(
                            new AdvertisementLease.Title(Group.WORLD, Kind.GROUP, group.name()), meter));
        });
    }

    @Override
    public CompletableFuture<List<Group>> joined() {
        return services.withPortfolio(portfolio -> completedFuture(Stream.concat(
                        Stream.of(Group.WORLD, Group.of(services.self().domain())),
                        portfolio.titles().stream()
                                .filter(title -> title.equals(AdvertisementLease.Title.membership(title.group())))
                                .map(AdvertisementLease.Title::group)
                                .sorted(Comparator.comparing(Group::name)))
                .toList()));
    }

    @Override
    public CompletableFuture<Rendezvous> rendezvous(Group group, Meter meter) {
        Id key = services.keyOf(group);
        return services.order(key, new RendezvousStore.Count(), meter)
                .thenApply(RendezvousStore.Counted.class::cast)
                .thenApply(counted -> new Rendezvous(counted.rendezvous(), key, counted.advertisements()));
    }
}
