package org.kith.testbed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.transport.SimNetwork;
import org.kith.storage.Sharing;
import org.kith.storage.association.graph.Communities;
import org.kith.storage.read.Documents;
import org.kith.storage.read.Part;
import org.kith.storage.read.ReadOptions;

/** Hands files to nodes, as their users would. Each node then publishes its own part. */
final class Loading {
    private final List<Member> members;

    /** Goes on from load to load, so that files loaded one by one are spread too. */
    private int nextForFile;

    Loading(List<Member> members) {
        this.members = members;
    }

    static Documents read(List<Path> files, ReadOptions options, Progress progress) {
        return Documents.read(files, options, quads -> progress.update("reading", quads, 0));
    }

    LoadReport load(Documents documents, Member at, Spread spread, Sharing sharing, Meter meter, Progress progress) {
        List<Part> parts = switch (spread) {
            case NONE -> List.of(documents.whole());
            case FILE -> documents.byFile(Math.min(documents.files(), members.size()));
            case HASH -> documents.bySubject(members.size());
            case COMMUNITY ->
                documents.bySubject(members.size(), new Communities(documents.whole(), members.size())::partOf);
        };
        long total = parts.stream().mapToLong(Part::size).sum();
        AtomicLong done = new AtomicLong();
        Map<Member, Part> dealt = new LinkedHashMap<>();
        for (int i = 0; i < parts.size(); i++) {
            Member target = switch (spread) {
                case NONE -> at;
                case FILE -> members.get(nextForFile++ % members.size());
                case HASH, COMMUNITY -> members.get(i);
            };
            if (parts.get(i).size() > 0) {
                target.peer().check(sharing);
                dealt.put(target, parts.get(i));
            }
        }
        LongConsumer published = more -> {
            synchronized (done) {
                progress.update("publishing", done.addAndGet(more), total);
            }
        };
        List<LongSupplier> loads = new ArrayList<>();
        dealt.forEach((member, part) -> loads.add(() -> member.peer().load(part, sharing, meter, published)));
        // The simulator is for one thread at a time.
        long added = at.node().host().network() instanceof SimNetwork
                ? loads.stream().mapToLong(LongSupplier::getAsLong).sum()
                : Abreast.sum(loads);
        return new LoadReport(
                documents.size(), added, documents.files(), dealt.size(), documents.prefixes(), documents.warnings());
    }
}
