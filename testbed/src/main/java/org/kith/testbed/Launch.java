package org.kith.testbed;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Ring;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.state.Identity;
import org.kith.overlay.state.NodeStore;
import org.kith.overlay.transport.Network;

/** Makes a testbed's nodes and has them join. It tells a node nothing but one member's address. */
final class Launch {
    private final TestbedOptions options;
    private final Blueprint blueprint;
    private final Network network;
    private final Settings settings;
    private final @Nullable DataFolder folder;
    private final SplittableRandom random;

    Launch(
            TestbedOptions options,
            Blueprint blueprint,
            Network network,
            Settings settings,
            @Nullable DataFolder folder) {
        this.options = options;
        this.blueprint = blueprint;
        this.network = network;
        this.settings = settings;
        this.folder = folder;
        random = new SplittableRandom(options.seed);
    }

    /** How many nodes may work at once. In real time, more would only queue behind each other and blur round trips. */
    static int atOnce(Transport transport) {
        return transport == Transport.SIM ? 1000 : 16;
    }

    /**
     * Joins the nodes in waves that are small beside the overlay, taking the domains in turn.
     *
     * @param members gets each node as it is made, so that the caller can close them after a failure
     */
    void run(List<Domain> preferredNames, List<Member> members, Progress progress) {
        List<List<Integer>> groups = blueprint.groups();
        int total = blueprint.topology().size();
        List<CompletableFuture<?>> wave = new ArrayList<>();
        int joined = 0;
        for (int turn = 0; members.size() < total; turn++) {
            for (int group = 0;
                    group < groups.size() && turn < groups.get(group).size();
                    group++) {
                Domain domain = group < preferredNames.size()
                        ? preferredNames.get(group)
                        : new Domain("http://d" + group + ".example");
                Member member = make(groups.get(group).get(turn), domain);
                members.add(member);
                wave.add(member.start(joined == 0 ? null : members.get(random.nextInt(joined))));
                if (wave.size() >= Math.min(joined / 8, atOnce(blueprint.transport())) || members.size() == total) {
                    wave.forEach(network::await);
                    wave.clear();
                    joined = members.size();
                    progress.update("joining", joined, total);
                }
            }
        }
    }

    private Member make(int site, Domain domain) {
        String name = "n" + blueprint.topology().briteId(site);
        RoutingScheme scheme = settings.scheme();
        Identity identity =
                new Identity(name, domain, new Id(scheme.ring(domain), Ring.hash(options.seed + "/" + name)));
        if (folder == null) {
            return new Member(new OverlayNode(network.open(site), identity, settings, random.split()), site);
        }
        NodeStore store = NodeStore.open(folder.node(name), identity);
        if (store.identity().id().domain() != scheme.ring(store.identity().domain())) {
            store.close();
            throw new KithException("--routing " + scheme.name() + " places nodes on other rings than the scheme with"
                    + " which this --data folder was made; choose that scheme, or another folder");
        }
        return new Member(new OverlayNode(network.open(site), store, settings, random.split()), site);
    }
}
