package org.kith.testbed.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Ring;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.state.Identity;
import org.kith.overlay.state.NodeStore;
import org.kith.overlay.transport.Network;
import org.kith.storage.RdfPeer;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.testbed.Member;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import org.kith.testbed.Weather;

/** Makes a testbed's nodes and has them join. It tells a node nothing but one member's address. */
public final class Launch {
    private static final long GOLDEN_STEP = 0x9e3779b97f4a7c15L;

    private final TestbedOptions options;
    private final LaunchPlan plan;
    private final Network network;
    private final Settings settings;
    private final @Nullable DataFolder folder;
    private final Weather weather;
    private final SplittableRandom random;

    public Launch(
            TestbedOptions options,
            LaunchPlan plan,
            Network network,
            Settings settings,
            Weather weather,
            @Nullable DataFolder folder) {
        this.weather = weather;
        this.options = options;
        this.plan = plan;
        this.network = network;
        this.settings = settings;
        this.folder = folder;
        random = new SplittableRandom(options.seed);
    }

    /**
     * Joins the nodes, growing one domain after another by an eighth, so that few join beside each other at once.
     *
     * @param members gets each node as it is made, so that the caller can close them after a failure
     */
    public void run(DomainAllotment allotment, List<Member> members, Progress progress) {
        List<List<Integer>> groups = allotment.groups();
        Set<String> absent =
                folder == null ? Set.of() : Set.copyOf(folder.changes().absent());
        boolean isNew = folder == null || folder.shape() == null;
        int total = plan.topology().size() - absent.size();
        Pacer pace = new Pacer(network);
        for (int from = 0, to = 1; members.size() < total; from = to, to += 1 + to / 8) {
            for (int group = 0; group < groups.size(); group++) {
                Domain domain = allotment.names().get(group);
                List<Integer> sites = groups.get(group);
                for (int rank = from; rank < Math.min(to, sites.size()); rank++) {
                    int site = sites.get(rank);
                    if (absent.contains(name(plan, site))) {
                        continue;
                    }
                    pace.makeRoom(1 + pace.finished() / 8);
                    int joined = pace.finished();
                    Member member = make(identity(options, name(plan, site), domain, group, rank), site);
                    members.add(member);
                    pace.add(
                            joined > 0
                                    ? member.join(members.get(random.nextInt(joined)))
                                    : isNew ? member.found() : member.rejoin(List.of()));
                    progress.update("joining", joined, total);
                }
            }
        }
        pace.finish();
        progress.update("joining", total, total);
    }

    static String name(LaunchPlan plan, int site) {
        return "n" + plan.topology().briteId(site);
    }

    /**
     * For one of the first nodes, by its group and its rank there. Those that store data are spaced round their ring in
     * steps of the golden ratio, since among random positions some node often gets three times its share of the keys. Those
     * that only route are placed at random, as the papers' models assume.
     */
    static Identity identity(TestbedOptions options, String name, Domain domain, int group, int rank) {
        long position = Ring.hash(options.seed + "/group " + group) + rank * GOLDEN_STEP;
        return options.hasStorage()
                ? new Identity(name, domain, new Id(options.routing.ring(domain), position))
                : atRandom(options, name, domain);
    }

    private static Identity atRandom(TestbedOptions options, String name, Domain domain) {
        return new Identity(name, domain, new Id(options.routing.ring(domain), Ring.hash(options.seed + "/" + name)));
    }

    /** A node that has crashed, with what it had kept, at a new address. */
    public Member remake(Member old) {
        Member.Memory memory = old.memory();
        return memory == null
                ? make(old.name(), old.site(), old.domain())
                : make(old.node().identity(), old.site(), memory);
    }

    private Member make(Identity identity, int site, Member.Memory memory) {
        var node =
                new OverlayNode(weather.expose(network.open(site), identity.id()), identity, settings, random.split());
        return new Member(node, new RdfPeer(node, memory.base(), plan.placement(), memory.store()), memory, site);
    }

    public Member make(String name, int site, Domain domain) {
        return make(atRandom(options, name, domain), site);
    }

    private Member make(Identity identity, int site) {
        RoutingScheme scheme = settings.scheme();
        if (folder == null && !options.hasStorage()) {
            return new Member(
                    new OverlayNode(network.open(site), identity, settings, random.split()), null, null, site);
        }
        if (folder == null) {
            KnowledgeBase base =
                    plan.transport() == Transport.SIM ? KnowledgeBase.inMemory() : KnowledgeBase.temporary();
            return make(
                    identity,
                    site,
                    new Member.Memory(
                            base, plan.transport() == Transport.SIM ? ShareStore.compact() : ShareStore.open(null)));
        }
        Path own = folder.node(identity.name());
        NodeStore store = NodeStore.open(own, identity);
        if (store.identity().id().domain() != scheme.ring(store.identity().domain())) {
            store.close();
            throw new KithException("--routing " + scheme.name() + " places nodes on other rings than the scheme with"
                    + " which this --data folder was made; choose that scheme, or another folder");
        }
        OverlayNode node = new OverlayNode(
                weather.expose(network.open(site), store.identity().id()), store, settings, random.split());
        try {
            return new Member(
                    node,
                    new RdfPeer(node, KnowledgeBase.onDisk(own.resolve("kb")), own, plan.placement()),
                    null,
                    site);
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }
}
