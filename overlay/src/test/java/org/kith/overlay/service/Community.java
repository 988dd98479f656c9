package org.kith.overlay.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Ring;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.state.Identity;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Network;
import org.kith.overlay.transport.SimNetwork;
import org.kith.overlay.transport.ZmqNetwork;

/** Peers with services, in three domains. The first has a knowledge base. */
final class Community implements AutoCloseable {
    record Resident(OverlayNode node, Share share, Services services) {
        void close() {
            node.close();
            share.close();
        }
    }

    private static final Contents CONTENTS = new Contents() {
        @Override
        public List<Advertisement> advertisements(String name) {
            return name.equals("n0") ? List.of(new Advertisement(Advertisement.Kind.KB, name, List.of())) : List.of();
        }

        @Override
        public List<PeerInformation.Amount> storage(Records records) {
            return List.of(new PeerInformation.Amount("pebbles", 3));
        }
    };

    final Network network;
    private final Settings settings;
    private final Path folder;
    private final List<Resident> residents = new ArrayList<>();

    /** @param folder null to keep nothing */
    Community(String transport, String scheme, int size, Path folder) {
        this.folder = folder;
        network = switch (transport) {
            case "tcp" -> ZmqNetwork.tcp(LinkDelay.NONE);
            case "inproc" -> ZmqNetwork.inproc(LinkDelay.NONE);
            default -> new SimNetwork((from, to) -> 2_000_000, true);
        };
        settings = Settings.of(new Schemes().named(scheme));
        for (int i = 0; i < size; i++) {
            residents.add(start(i, 0));
        }
        settle();
    }

    static Community simulated(int size) {
        return new Community("sim", Schemes.DEFAULT, size, null);
    }

    private Resident start(int index, int contact) {
        var domain = new Domain("http://d" + index % 3 + ".example");
        var identity =
                new Identity("n" + index, domain, new Id(settings.scheme().ring(domain), Ring.hash("n" + index)));
        var node = new OverlayNode(network.open(index), identity, settings, new SplittableRandom(index));
        var share = new Share(node, ShareStore.open(folder == null ? null : folder.resolve(identity.name())));
        var resident = new Resident(node, share, new Services(node, share, CONTENTS));
        if (residents.isEmpty()) {
            share.found();
            network.await(node.found());
        } else {
            network.await(node.join(List.of(residents.get(contact).node.peer().address())));
        }
        return resident;
    }

    private void settle() {
        residents.forEach(resident -> network.await(resident.node.refresh()));
        residents.forEach(resident -> network.await(resident.share.settle(Presumption.NONE, false)));
    }

    Services at(int index) {
        return residents.get(index).services;
    }

    void crash(int index) {
        residents.get(index).close();
    }

    /** At a new address. */
    void restart(int index) {
        crash(index);
        residents.set(index, start(index, index == 0 ? 1 : 0));
        at(index).resume();
    }

    <T> T run(Function<Meter, CompletableFuture<T>> operation) {
        return network.await(operation.apply(new Meter()));
    }

    void await(Function<Meter, CompletableFuture<?>> operation) {
        network.await(operation.apply(new Meter()));
    }

    void pass(Duration time) {
        ((SimNetwork) network).runFor(time);
    }

    /** The names that a complete search finds. */
    List<String> names(int asker, Group group, Search search) {
        Discovery.Found found = run(meter -> at(asker).discovery().search(group, search, meter));
        assertThat(found.gaps()).isEmpty();
        return found.listings().stream()
                .map(listing -> listing.advertisement().name())
                .toList();
    }

    List<String> inbox(int index, Pipe pipe) {
        return network.await(at(index).pipes().take(pipe)).stream()
                .map(message -> message.from().name() + ": " + message.text())
                .toList();
    }

    @Override
    public void close() {
        network.close();
        residents.forEach(Resident::close);
    }
}
