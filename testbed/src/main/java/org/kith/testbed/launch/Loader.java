package org.kith.testbed.launch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.transport.SimNetwork;
import org.kith.storage.RdfPeer;
import org.kith.storage.ReplaceReport;
import org.kith.storage.Sharing;
import org.kith.storage.association.graph.Communities;
import org.kith.storage.read.Documents;
import org.kith.storage.read.Part;
import org.kith.storage.read.ReadOptions;
import org.kith.testbed.LoadReport;
import org.kith.testbed.Member;
import org.kith.testbed.Spread;

/** Hands files to nodes, as their users would. Each node then publishes its own part. */
public final class Loader {
    private final List<Member> everyone;
    private final List<Member> members;
    private final int replicas;

    /** Carries over between loads, so that files loaded one by one are spread too. */
    private int nextForFile;

    /** @param members the nodes that are up, as a view that follows them */
    public Loader(List<Member> members, int replicas) {
        this(members, members, replicas);
    }

    private Loader(List<Member> everyone, List<Member> members, int replicas) {
        this.everyone = everyone;
        this.members = members;
        this.replicas = replicas;
    }

    /** A loader that spreads over these nodes only. */
    public Loader among(List<Member> some) {
        return new Loader(everyone, some, replicas);
    }

    public static Documents read(List<Path> files, ReadOptions options, Progress progress) {
        return Documents.read(files, options, quads -> progress.update("reading", quads, 0));
    }

    public LoadReport load(
            Documents documents, Member at, Spread spread, Sharing sharing, Meter meter, Progress progress) {
        requireHeap(documents, at, sharing);
        Map<Member, Part> dealt = deal(documents, at, spread);
        dealt.values().removeIf(part -> part.size() == 0);
        long added = publish(dealt, sharing, progress, (peer, part, done) -> peer.load(part, sharing, meter, done));
        return new LoadReport(
                documents.size(), added, documents.files(), dealt.size(), documents.prefixes(), documents.warnings());
    }

    /**
     * A spread replaces the knowledge bases of all nodes that are up, also of those that get no part.
     *
     * @param down the nodes that are not
     */
    public LoadReport replace(
            Documents documents,
            Member at,
            Spread spread,
            Sharing sharing,
            List<Member> down,
            Meter meter,
            Progress progress) {
        requireHeap(documents, at, sharing);
        if (spread == Spread.FILE) {
            // The same files then go to the same nodes each time, so that only their changes are sent.
            nextForFile = 0;
        }
        Map<Member, Part> dealt = deal(documents, at, spread);
        List<String> warnings = new ArrayList<>(documents.warnings());
        if (spread != Spread.NONE) {
            members.forEach(member -> dealt.putIfAbsent(member, new EmptyPart()));
            if (!down.isEmpty()) {
                warnings.add("what was published by nodes that are down stays: "
                        + down.stream().map(Member::name).collect(Collectors.joining(", "))
                        + "; restart them, and replace again");
            }
        }
        AtomicLong removed = new AtomicLong();
        long added = publish(dealt, sharing, progress, (peer, part, done) -> {
            ReplaceReport report = peer.replace(part, sharing, meter, done);
            removed.addAndGet(report.removed());
            return report.added();
        });
        int filled =
                (int) dealt.values().stream().filter(part -> part.size() > 0).count();
        return new LoadReport(
                documents.size(), added, documents.files(), filled, documents.prefixes(), warnings, removed.get());
    }

    private void requireHeap(Documents documents, Member at, Sharing sharing) {
        boolean indexedOnHeap = at.memory() != null && sharing == Sharing.PUBLISH;
        if (indexedOnHeap) {
            new IndexHeap(isSimulated(at), everyone.size(), Math.min(replicas, everyone.size()))
                    .requireRoom(
                            documents.size(),
                            documents.termBytes(),
                            MachineLimits.current().heap());
        }
    }

    private static boolean isSimulated(Member member) {
        return member.node().host().network() instanceof SimNetwork;
    }

    private Map<Member, Part> deal(Documents documents, Member at, Spread spread) {
        List<Part> parts = switch (spread) {
            case NONE -> List.of(documents.whole());
            case FILE -> documents.byFile(Math.min(documents.files(), members.size()));
            case HASH -> documents.bySubject(members.size());
            case COMMUNITY ->
                documents.bySubject(members.size(), new Communities(documents.whole(), members.size())::partOf);
        };
        Map<Member, Part> dealt = new LinkedHashMap<>();
        for (int i = 0; i < parts.size(); i++) {
            Member target = switch (spread) {
                case NONE -> at;
                case FILE -> members.get(nextForFile++ % members.size());
                case HASH, COMMUNITY -> members.get(i);
            };
            dealt.put(target, parts.get(i));
        }
        return dealt;
    }

    /** Returns how many quads were added in all. If one node would refuse its part, none gets any. */
    private static long publish(Map<Member, Part> dealt, Sharing sharing, Progress progress, Change change) {
        dealt.keySet().forEach(member -> member.peer().check(sharing));
        long total = dealt.values().stream().mapToLong(Part::size).sum();
        AtomicLong done = new AtomicLong();
        LongConsumer published = more -> {
            synchronized (done) {
                progress.update("publishing", done.addAndGet(more), total);
            }
        };
        List<LongSupplier> loads = new ArrayList<>();
        dealt.forEach((member, part) -> loads.add(() -> change.apply(member.peer(), part, published)));
        // The simulator is for one thread at a time.
        return dealt.keySet().stream().anyMatch(Loader::isSimulated)
                ? loads.stream().mapToLong(LongSupplier::getAsLong).sum()
                : ParallelRunner.sum(loads);
    }

    /** What one node does with its part. Returns how many quads were new to it. */
    private interface Change {
        long apply(RdfPeer peer, Part part, LongConsumer published);
    }

    private record EmptyPart() implements Part {
        @Override
        public long size() {
            return 0;
        }

        @Override
        public Iterator<Quad> iterator() {
            return Collections.emptyIterator();
        }
    }
}
