package org.kith.storage.association.directory;

import java.util.Iterator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Service;
import org.kith.overlay.state.Identity;
import org.kith.storage.kb.KnowledgeBase;

/**
 * Keeps a peer's record in the directory current, and tells when data derived from its triples is out of date. The
 * methods that take a meter block, and are for the publishing thread.
 */
public final class BaseRegistration {
    private final OverlayNode node;
    private final KnowledgeBase base;
    private final AtomicLong revision = new AtomicLong();
    private boolean resumed;
    private boolean startedEmpty;
    private boolean entered;
    private long version;
    private volatile boolean lost;

    public BaseRegistration(OverlayNode node, KnowledgeBase base) {
        this.node = node;
        this.base = base;
    }

    /** Call before any change. A node that has restarted with triples registers its new address. */
    public void resume(Meter meter) {
        if (!resumed) {
            resumed = true;
            startedEmpty = base.size() == 0 && !base.unpublished() && !base.unloading();
        }
        if (!startedEmpty && !entered) {
            enter(meter);
        }
    }

    /**
     * Publishes a change that the knowledge base has just had. The record is there before any reference names it, and
     * gets a new version after the last one.
     */
    public void around(Runnable publishing, Meter meter) {
        revision.incrementAndGet();
        if (!entered) {
            enter(meter);
        }
        publishing.run();
        enter(meter);
    }

    /** Writes the record again, as after the loss of the directory. */
    public void enter(Meter meter) {
        if (!entered) {
            var own =
                    new BaseDirectory.Selection(new long[] {node.identity().id().position()}, 0);
            for (BaseRecord earlier : ask(BaseDirectory.OWN, own, meter).list()) {
                lost |= earlier.lost() || (version == 0 && startedEmpty && !earlier.empty());
                version = Math.max(version, earlier.version());
            }
        }
        Identity self = node.identity();
        var record =
                new BaseRecord(self.name(), node.peer(), self.domain(), ++version, isEmpty(), base.keptLocal(), lost);
        ask(
                BaseDirectory.ENTER,
                new BaseDirectory.Entry(record, node.host().network().epochMillis()),
                meter);
        entered = true;
    }

    private <Q, A> A ask(Service<Q, A> service, Q question, Meter meter) {
        return node.await(node.ask(service, BaseDirectory.about(question), meter))
                .orThrow()
                .get(0)
                .content();
    }

    private boolean isEmpty() {
        return base.size() == 0 || base.unloading();
    }

    public String name() {
        return node.identity().name();
    }

    /** Grows with each change. From any thread. */
    public long revision() {
        return revision.get();
    }

    /** Whether the node has once come back without the triples that it had. From any thread. */
    public boolean lost() {
        return lost;
    }

    /** Passes the quads to a reader, and blocks {@link #clear} meanwhile. From any thread. */
    public synchronized void read(Consumer<Iterator<Quad>> reader) {
        base.read(reader);
    }

    /** Empties the knowledge base. */
    public synchronized void clear() {
        base.clear();
        revision.incrementAndGet();
    }
}
