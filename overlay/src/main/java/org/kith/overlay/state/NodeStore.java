package org.kith.overlay.state;

import java.nio.file.Path;
import java.util.List;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.routing.RoutingTables;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Fixed;

/** A node's identity, leaf set and tables, in the file {@code node.db} of its data folder. */
public final class NodeStore implements AutoCloseable {
    private static final Codec<Identity> IDENTITY = Codec.of(Identity.class);
    private static final Codec<Neighbours> NEIGHBOURS = Codec.of(Neighbours.class);

    private record Neighbours(
            List<Peer> leafSet,
            List<Link> near,
            List<Link> far,
            @Fixed long reach) {}

    private final StateFile database;
    private final Identity identity;
    private final Routes remembered;

    private NodeStore(StateFile database, Identity ifNew) {
        this.database = database;
        Identity stored = database.read("identity", IDENTITY);
        identity = stored == null ? ifNew : stored;
        if (stored == null) {
            database.write("identity", IDENTITY, identity);
            database.commit();
        }
        Neighbours known = database.read("neighbours", NEIGHBOURS);
        remembered = known == null
                ? Routes.alone(identity.id())
                : new Routes(
                        LeafSet.of(identity.id(), known.leafSet()),
                        new RoutingTables(LinkTable.of(known.near()), LinkTable.of(known.far()), known.reach()));
    }

    /** Opens the store in a folder. A new one takes the given identity, and an old one keeps its own. */
    public static NodeStore open(Path folder, Identity ifNew) {
        return new NodeStore(StateFile.open(folder.resolve("node.db")), ifNew);
    }

    public Identity identity() {
        return identity;
    }

    /** What the node knew when the store was last open. */
    @Internal
    public Routes remembered() {
        return remembered;
    }

    @Internal
    public synchronized void save(Routes routes) {
        database.write("neighbours", NEIGHBOURS, neighbours(routes));
        database.commit();
    }

    /** The encoded size of a leaf set and tables, with every neighbour's id, address, round trip and reach. */
    @Internal
    public static int bytes(Routes routes) {
        return NEIGHBOURS.size(neighbours(routes));
    }

    private static Neighbours neighbours(Routes routes) {
        RoutingTables tables = routes.tables();
        return new Neighbours(
                routes.leafSet().peers(), tables.near().links(), tables.far().links(), tables.reach());
    }

    @Override
    public synchronized void close() {
        database.close();
    }
}
