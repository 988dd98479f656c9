package org.kith.testbed;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.Route;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Network;
import org.kith.storage.Sharing;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.testbed.topology.Topology;

/**
 * A running overlay in this process. Its methods block, and are for one thread at a time; interrupting that thread
 * ends the wait with a {@link CancellationException}.
 */
public final class Testbed implements AutoCloseable {
    private final Blueprint blueprint;
    private final RoutingScheme routing;
    private final LinkDelay delay;
    private final Network network;
    private final @Nullable DataFolder folder;
    private final Launch launch;
    private final SplittableRandom random;
    private final List<Member> members = new ArrayList<>();
    private final Map<Id, Member> byId = new HashMap<>();
    private final Loading loading = new Loading(members);
    private @Nullable Costed<LoadReport> firstLoad;

    private Testbed(TestbedOptions options, Blueprint blueprint, @Nullable DataFolder folder) {
        this.blueprint = blueprint;
        this.folder = folder;
        routing = options.routing;
        delay = options.delay ? blueprint.topology().delays() : LinkDelay.NONE;
        network = blueprint.network(delay);
        launch = new Launch(options, blueprint, network, blueprint.settings(routing, delay), folder);
        random = new SplittableRandom(~options.seed);
    }

    /** Refuses what {@link #launch} would refuse without a data folder, and else says how many nodes it would make. */
    public static int check(TestbedOptions options) {
        return Blueprint.of(options, null, Machine.current()).topology().size();
    }

    /** Returns when every node has joined and has built its tables in the whole overlay. */
    public static Testbed launch(TestbedOptions options, Progress progress) {
        DataFolder folder = options.data == null ? null : new DataFolder(options.data);
        Testbed testbed = null;
        try {
            testbed = new Testbed(options, Blueprint.of(options, folder, Machine.current()), folder);
            testbed.start(options, progress);
            return testbed;
        } catch (RuntimeException e) {
            if (testbed != null) {
                testbed.close();
            } else if (folder != null) {
                folder.close();
            }
            throw e;
        }
    }

    private void start(TestbedOptions options, Progress progress) {
        if (options.load.isEmpty()) {
            startNodes(options, HashMultiset.create(), progress);
            return;
        }
        try (Documents documents = Loading.read(options.load, new ReadOptions(null, null), progress)) {
            var data = new FirstLoad(documents, topology().size(), blueprint.placement());
            startNodes(options, data.weights(), progress);
            Loading first = blueprint.placement().clusters().isEmpty() ? loading : new Loading(data.owners(members));
            firstLoad = Costed.of(
                    network,
                    meter -> first.load(documents, members.get(0), Spread.FILE, Sharing.PUBLISH, meter, progress));
        }
    }

    private void startNodes(TestbedOptions options, Multiset<Domain> weights, Progress progress) {
        launch.run(Allotment.of(blueprint, weights), members, progress);
        members.sort(Comparator.comparingInt(Member::site));
        members.forEach(member -> byId.put(member.id(), member));
        settle(progress);
        if (folder != null) {
            folder.launched(
                    new DataFolder.Shape(
                            members.size(),
                            blueprint.groups().size(),
                            options.seed,
                            options.topology != null,
                            blueprint.placement().text()),
                    options.topology);
            members.forEach(member -> member.peer().finishPublishing(new Meter()));
            members.forEach(member -> member.peer().services().resume());
        }
    }

    /** The load that the options asked for, if they did. */
    public Optional<Costed<LoadReport>> firstLoad() {
        return Optional.ofNullable(firstLoad);
    }

    /**
     * Loads files, folders or glob patterns. All are parsed before anything is stored, so a fault in one leaves the
     * overlay as it was.
     *
     * @param at the node whose knowledge base gets them, unless they are spread
     */
    public Costed<LoadReport> load(Member at, List<Path> files, ReadOptions options, Spread spread, Progress progress) {
        return load(at, () -> Loading.read(files, options, progress), spread, Sharing.PUBLISH, progress);
    }

    /** The same for documents that the caller knows how to read. They are closed afterwards. */
    public Costed<LoadReport> load(
            Member at, Supplier<Documents> reader, Spread spread, Sharing sharing, Progress progress) {
        return Costed.of(network, meter -> {
            try (Documents documents = reader.get()) {
                return loading.load(documents, at, spread, sharing, meter, progress);
            }
        });
    }

    /** Has every node do one whole round of upkeep now, as it would by itself in the course of some minutes. */
    public void settle(Progress progress) {
        Pace pace = new Pace(network);
        // Ring neighbours talk to much the same nodes, so in this order the simulator finds those in its cache.
        for (Member member :
                members.stream().sorted(Comparator.comparing(Member::id)).toList()) {
            pace.makeRoom(members.size());
            pace.add(member.settle());
            progress.update("settling", pace.finished(), members.size());
        }
        pace.finish();
        progress.update("settling", members.size(), members.size());
    }

    /** Starts one more node, at the site and in the domain of a member, and returns when it has built its tables. */
    public Member add(Member beside, Member contact) {
        Member member = launch.make(beside.name() + "." + members.size(), beside.site(), beside.domain());
        members.add(member);
        byId.put(member.id(), member);
        network.await(member.start(contact));
        return member;
    }

    /** The transport in use; never {@code AUTO}. */
    public Transport transport() {
        return blueprint.transport();
    }

    public RoutingScheme routing() {
        return routing;
    }

    public Topology topology() {
        return blueprint.topology();
    }

    /** What users should know about how the launch differs from what they asked for. */
    public List<String> warnings() {
        return List.copyOf(blueprint.warnings());
    }

    /** In the order of their sites, and then those that were added. */
    public List<Member> members() {
        return Collections.unmodifiableList(members);
    }

    /** The domains that have nodes, in alphabetical order. */
    public List<Domain> domains() {
        return members.stream().map(Member::domain).distinct().sorted().toList();
    }

    /** The node with this name; the leading {@code n} may be left out. */
    public Member member(String name) {
        return members.stream()
                .filter(member -> member.name().equals(name) || member.name().equals("n" + name))
                .findFirst()
                .orElseThrow(() -> new KithException("there is no node " + name + "; the names run from "
                        + members.get(0).name() + " to "
                        + members.get(members.size() - 1).name()));
    }

    /** The node that a route or an answer names. */
    public Member member(Peer peer) {
        return requireNonNull(byId.get(peer.id()));
    }

    /** Drawn from the testbed's seed. */
    public Member randomMember() {
        return members.get(random.nextInt(members.size()));
    }

    /** The delay of a message that goes straight from one node to another. */
    public Duration delay(Member from, Member to) {
        return Duration.ofNanos(delay.nanos(from.site(), to.site()));
    }

    /** Sends a message to the owner of a key, such as another node's id. */
    public Costed<Route> route(Member from, Id key) {
        return Costed.of(network, meter -> network.await(from.node().route(key, meter)));
    }

    /** Routes real messages between random nodes, half of them within the sender's domain. */
    public Costed<HopReport> hops(int messages, Progress progress) {
        return Costed.of(network, meter -> new HopSurvey(this, random.split(), meter).run(messages, progress));
    }

    /** The clock, and the count of all traffic. */
    public Network network() {
        return network;
    }

    @Override
    public void close() {
        network.close();
        members.forEach(Member::close);
        if (folder != null) {
            folder.close();
        }
    }
}
