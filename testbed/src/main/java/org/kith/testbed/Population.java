package org.kith.testbed;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.transport.Network;
import org.kith.testbed.launch.DataFolder;
import org.kith.testbed.launch.Launch;
import org.kith.testbed.launch.ParallelRunner;

/** Who is in a testbed, and who comes and goes. Its methods block, and are for one thread at a time. */
public final class Population {
    /** A node that starts is told of a few others, since one may crash before it answers. As its address is new,
     * it must also be told of some beyond a partition, which it finds when that heals. */
    private static final int CONTACTS = 4;

    private final Launch launch;
    private final Network network;
    private final Weather weather;
    private final @Nullable DataFolder folder;
    private final RandomGenerator random;
    private final List<Member> up = new ArrayList<>();

    /** In the order in which they were first started; a restarted node takes the place of its former self. */
    private final Map<Id, Member> all = new LinkedHashMap<>();

    /** The names of those that a launch makes by itself. */
    private final Set<String> founders = new HashSet<>();

    private int nextNumber;
    private boolean crashes;
    private boolean restarts;

    Population(Launch launch, Network network, Weather weather, @Nullable DataFolder folder, RandomGenerator random) {
        this.launch = launch;
        this.network = network;
        this.weather = weather;
        this.folder = folder;
        this.random = random;
    }

    /** The list that a launch fills, and that stays current afterwards. */
    List<Member> up() {
        return up;
    }

    /** Takes over the nodes of a launch, and brings back the changes that the data folder remembers. */
    void launched(int firstFreeNumber) {
        up.sort(Comparator.comparingInt(Member::site));
        up.forEach(member -> all.put(member.id(), member));
        nextNumber = firstFreeNumber;
        if (folder == null) {
            return;
        }
        DataFolder.Changes changes = folder.changes();
        up.forEach(member -> founders.add(member.name()));
        founders.addAll(changes.absent());
        nextNumber = Math.max(nextNumber, changes.nextNumber());
        crashes = restarts = changes.nextNumber() > 0;
        for (DataFolder.SavedNode saved : changes.others()) {
            Member member = launch.make(saved.name(), saved.site(), saved.domain());
            all.put(member.id(), member);
            if (saved.up()) {
                network.await(enter(member));
            } else {
                member.crash();
            }
        }
    }

    /** Those that are up and those that are down, but not those that are gone for good. */
    public List<Member> everyone() {
        return List.copyOf(all.values());
    }

    /** The node with this name, up or down; the leading {@code n} may be left out. */
    public Member named(String name) {
        List<Member> everyone = everyone();
        return everyone.stream()
                .filter(member -> member.name().equals(name) || member.name().equals("n" + name))
                .findFirst()
                .orElseThrow(() -> new KithException("there is no node " + name + "; the names run from "
                        + everyone.get(0).name() + " to "
                        + everyone.get(everyone.size() - 1).name()));
    }

    Optional<Member> withId(Id id) {
        return Optional.ofNullable(all.get(id));
    }

    /** So many of the nodes that are up, drawn from the seed, but never the one that is spared. */
    public List<Member> draw(int count, @Nullable Member spared) {
        List<Member> others = new ArrayList<>(up);
        others.remove(spared);
        if (count < 1 || count > others.size()) {
            throw new KithException("--count must be from 1 to " + others.size()
                    + ", the number of other nodes that are up, not " + count);
        }
        Collections.shuffle(others, new Random(random.nextLong()));
        return List.copyOf(others.subList(0, count));
    }

    /** Stops nodes at one instant and without a word. They keep what a disk would. At least one must stay up. */
    public void kill(Collection<Member> victims) {
        requireOthers(victims, "killed");
        crash(victims);
    }

    private void crash(Collection<Member> victims) {
        up.removeAll(Set.copyOf(victims));
        victims.forEach(Member::crash);
        crashes |= !victims.isEmpty();
        save();
    }

    private void requireOthers(Collection<Member> going, String how) {
        for (Member member : going) {
            if (!member.alive()) {
                throw new KithException(
                        member.name() + " is down already; 'start " + member.name() + "' brings it back");
            }
        }
        if (Set.copyOf(going).size() == up.size()) {
            throw new KithException(
                    "the last node cannot be " + how + "; 'restart --all' crashes all, and starts them again");
        }
    }

    /** Crashes those that are up, all at once, and then starts each again with what it had kept. */
    public List<Member> restart(Collection<Member> members) {
        crash(members.stream().filter(Member::alive).toList());
        restarts = true;
        List<Member> started = new ArrayList<>();
        for (Member old : new LinkedHashSet<>(members)) {
            Member member = launch.remake(old);
            all.put(member.id(), member);
            started.add(member);
            member.node().keepLookingFor(old.node().acquaintances());
            network.await(enter(member));
        }
        started.forEach(Member::resume);
        save();
        return started;
    }

    /** Starts a node with a fresh id, at the site and in the domain of a random one, and waits until it has joined. */
    public Member add(@Nullable Domain domain) {
        Member beside = up.get(random.nextInt(up.size()));
        Member member = make(beside, domain == null ? beside.domain() : domain);
        network.await(enter(member));
        return member;
    }

    /** A node that has not started, with a number that no node of this testbed has had. */
    Member make(Member beside, Domain domain) {
        String name = "n" + nextNumber++;
        if (folder != null) {
            folder.makeRoomFor(name);
        }
        Member member = launch.make(name, beside.site(), domain);
        weather.placeBeside(member, beside);
        all.put(member.id(), member);
        save();
        return member;
    }

    CompletableFuture<?> enter(Member member) {
        Map<Integer, List<Peer>> bySide = new TreeMap<>();
        for (Member other : up) {
            if (other.hasJoined()) {
                bySide.computeIfAbsent(weather.side(other), side -> new ArrayList<>())
                        .add(other.node().peer());
            }
        }
        bySide.replaceAll((side, peers) -> Stream.generate(() -> peers.get(random.nextInt(peers.size())))
                .limit(CONTACTS)
                .distinct()
                .toList());
        up.add(member);
        if (!weather.isCalm()) {
            bySide.values().forEach(member.node()::keepLookingFor);
        }
        return member.rejoin(Lists.transform(bySide.getOrDefault(weather.side(member), List.of()), Peer::address));
    }

    /** For a node that is down and will never be started again. */
    void forget(Member member) {
        all.remove(member.id());
        member.close();
        save();
    }

    /** Takes a node out for good: it says goodbye and hands its records over. What it has published stays. */
    public void retire(Member member) {
        requireOthers(List.of(member), "retired");
        try {
            network.await(member.leave());
        } catch (KithException e) {
            throw new KithException(
                    e.getMessage() + ", so it is down and not retired; 'start " + member.name() + "' brings it back",
                    e);
        } finally {
            crash(List.of(member));
        }
        forget(member);
    }

    /**
     * What whoever runs this testbed knows of its silent nodes. Those that it has killed are dead. The copies on the
     * others are current, unless some have been cut off or down since the replicas were last whole.
     */
    Presumption presumption() {
        if (!weather.isCalm() || !crashes) {
            return Presumption.NONE;
        }
        return restarts || weather.wasDisturbed() ? Presumption.DEAD : Presumption.DEAD_AND_COPIES_CURRENT;
    }

    /** The replicas are whole. */
    void settled() {
        restarts = false;
        weather.forget();
    }

    private void save() {
        if (folder == null) {
            return;
        }
        Set<String> absent = new TreeSet<>(founders);
        List<DataFolder.SavedNode> others = new ArrayList<>();
        for (Member member : all.values()) {
            if (!member.alive() || !absent.remove(member.name())) {
                others.add(new DataFolder.SavedNode(member.name(), member.site(), member.domain(), member.alive()));
            }
        }
        folder.save(new DataFolder.Changes(List.copyOf(absent), others, nextNumber));
    }

    void close() {
        ParallelRunner.finishAll(Stream.concat(up.stream(), all.values().stream())
                .distinct()
                .<Runnable>map(member -> member::close)
                .toList());
    }
}
