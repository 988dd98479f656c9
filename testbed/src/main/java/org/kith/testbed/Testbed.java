package org.kith.testbed;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Comparators;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.math.IntMath;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.Route;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Network;
import org.kith.storage.Audit;
import org.kith.storage.Recovery;
import org.kith.storage.Sharing;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.testbed.launch.DataFolder;
import org.kith.testbed.launch.DomainAllotment;
import org.kith.testbed.launch.FirstLoad;
import org.kith.testbed.launch.Launch;
import org.kith.testbed.launch.LaunchPlan;
import org.kith.testbed.launch.Loader;
import org.kith.testbed.launch.MachineLimits;
import org.kith.testbed.launch.Settling;
import org.kith.testbed.measure.HopSurvey;
import org.kith.testbed.topology.Topology;

/**
 * A running overlay in this process. Its methods block, and are for one thread at a time; interrupting that thread
 * ends the wait with a {@link CancellationException}.
 */
public final class Testbed implements AutoCloseable {
    private final LaunchPlan plan;
    private final RoutingScheme routing;
    private final LinkDelay delay;
    private final Network network;
    private final @Nullable DataFolder folder;
    private final Settings settings;
    private final Weather weather;
    private final Launch launch;
    private final Population population;
    private final SplittableRandom random;
    private final List<Member> members;
    private final Loader loading;
    private final List<String> warnings;
    private @Nullable Costed<LoadReport> firstLoad;

    private Testbed(TestbedOptions options, LaunchPlan plan, @Nullable DataFolder folder) {
        this.plan = plan;
        this.folder = folder;
        routing = options.routing;
        delay = options.delay ? plan.topology().delays() : LinkDelay.NONE;
        network = plan.network(delay);
        DataFolder.Shape stored = folder == null ? null : folder.shape();
        int replicas =
                requireNonNullElse(options.replicas, stored == null ? Settings.DEFAULT_REPLICAS : stored.replicas());
        settings = plan.settings(routing, replicas, delay);
        weather = new Weather(options.seed);
        launch = new Launch(options, plan, network, settings, weather, folder);
        random = new SplittableRandom(~options.seed);
        population = new Population(launch, network, weather, folder, new SplittableRandom(-options.seed));
        members = population.up();
        loading = new Loader(members, replicas);
        warnings = new ArrayList<>(plan.warnings());
    }

    /** Refuses what {@link #launch} would refuse without a data folder, and else says how many nodes it would make. */
    @Internal
    public static int check(TestbedOptions options) {
        return LaunchPlan.of(options, null, MachineLimits.current()).topology().size();
    }

    /** Returns when every node has joined and has built its tables in the whole overlay. */
    public static Testbed launch(TestbedOptions options, Progress progress) {
        DataFolder folder = options.data == null ? null : new DataFolder(options.data);
        Testbed testbed = null;
        try {
            testbed = new Testbed(options, LaunchPlan.of(options, folder, MachineLimits.current()), folder);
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
        try (Documents documents = Loader.read(options.load, ReadOptions.DEFAULT, progress)) {
            var data = new FirstLoad(documents, topology().size(), plan.placement());
            startNodes(options, data.weights(), progress);
            Loader first = plan.placement().clusters().isEmpty() ? loading : loading.among(data.owners(members));
            firstLoad = Costed.of(
                    network,
                    meter -> first.load(documents, members.get(0), Spread.FILE, Sharing.PUBLISH, meter, progress));
        }
    }

    private void startNodes(TestbedOptions options, Multiset<Domain> weights, Progress progress) {
        launch.run(DomainAllotment.of(plan, weights), members, progress);
        population.launched(1
                + IntStream.range(0, topology().size())
                        .map(topology()::briteId)
                        .max()
                        .orElseThrow());
        settle(progress).stream().findFirst().ifPresent(warnings::add);
        if (folder != null) {
            folder.launched(
                    new DataFolder.Shape(
                            topology().size(),
                            plan.groups().size(),
                            options.seed,
                            options.topology != null,
                            plan.placement().text(),
                            settings.replicas()),
                    options.topology);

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
        return load(at, () -> Loader.read(files, options, progress), spread, Sharing.PUBLISH, progress);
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

    /**
     * Makes a node's knowledge base equal to the documents, and sends only the difference. If they are spread, the
     * knowledge bases of all nodes that are up together equal them. They are closed afterwards.
     */
    public Costed<LoadReport> replace(
            Member at, Supplier<Documents> reader, Spread spread, Sharing sharing, Progress progress) {
        List<Member> down = new ArrayList<>(population.everyone());
        down.removeAll(Set.copyOf(members));
        return Costed.of(network, meter -> {
            try (Documents documents = reader.get()) {
                return loading.replace(documents, at, spread, sharing, down, meter, progress);
            }
        });
    }

    /**
     * Has every node do now what it would by itself in the course of some minutes, until rings and replicas are whole
     * and lost keys are restored. Gives what is still amiss.
     */
    public List<String> settle(Progress progress) {
        return settle(Recovery.NONE, progress);
    }

    /** The same, with more than the testbed knows by itself of the nodes that it has killed. */
    public List<String> settle(Recovery recovery, Progress progress) {
        if (weather.wasDisturbed()) {
            // A call whose last try was lost has yet to time out, and will then drop a neighbour.
            pause(settings.timeout().multipliedBy(3).dividedBy(2));
        }
        Presumption presumption = Comparators.max(recovery.presumption(), population.presumption());
        List<String> faults =
                new Settling(network, members, progress).run(new Recovery(presumption, recovery.without()));
        if (faults.isEmpty()) {
            population.settled();
        }
        return faults;
    }

    /** The faults in the rings and replicas now, as one sees them who can look at every node. */
    public List<String> inspect() {
        List<Audit.View> views = members.stream()
                .map(member -> member.hasStorage()
                        ? network.await(Audit.View.of(member.name(), member.peer()))
                        : Audit.View.of(member.name(), member.node()))
                .toList();
        return new Audit(
                        views,
                        (holder, cell) ->
                                network.await(member(holder).peer().share().fingerprint(cell)))
                .faults();
    }

    /** Kills, starts and retires nodes. */
    public Population population() {
        return population;
    }

    /** Partitions and loss. Only in a testbed that has storage. */
    public Weather weather() {
        return weather;
    }

    /** The spared node never crashes. */
    public Churn churn(Duration medianLifetime, @Nullable Member spared) {
        return new Churn(this, medianLifetime, spared, random.split());
    }

    /** Lets so much of the network's time pass. */
    public void pause(Duration time) {
        network.await(members.get(0).node().after(time.isNegative() ? Duration.ZERO : time));
    }

    /** Refuses a number of new nodes that is none, or more than the machine holds. */
    @Internal
    public void requireRoomFor(int more) {
        if (more < 1) {
            throw new KithException("--count must be at least 1, not " + more);
        }
        var unused = MachineLimits.current()
                .choose(transport(), IntMath.saturatedAdd(members.size(), more), folder != null, warning -> {});
    }

    /** Starts one more node, at the site and in the domain of a member, and returns when it has built its tables. */
    @Internal
    public Member add(Member beside, Member contact) {
        Member member = population.make(beside, beside.domain());
        members.add(member);
        network.await(member.join(contact));
        return member;
    }

    /** The transport in use; never {@code AUTO}. */
    public Transport transport() {
        return plan.transport();
    }

    public RoutingScheme routing() {
        return routing;
    }

    public Topology topology() {
        return plan.topology();
    }

    /** What users should know about how the launch differs from what they asked for. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Those that are up: in the order of their sites, and then those that were started later. */
    public List<Member> members() {
        return Collections.unmodifiableList(members);
    }

    /** The domains that have nodes, in alphabetical order. */
    public List<Domain> domains() {
        return members.stream().map(Member::domain).distinct().sorted().toList();
    }

    /** The node with this name, which must be up; the leading {@code n} may be left out. */
    public Member member(String name) {
        Member member = population.named(name);
        if (!member.alive()) {
            throw new KithException(member.name() + " is down; 'start " + member.name() + "' brings it back");
        }
        return member;
    }

    /** The node that a route or an answer names. */
    public Member member(Peer peer) {
        return population
                .withId(peer.id())
                .orElseThrow(() -> new KithException("the node at " + peer.address() + " is gone"));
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
        population.close();
        if (folder != null) {
            folder.close();
        }
    }
}
