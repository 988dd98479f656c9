package org.kith.testbed.launch;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.state.StateFile;
import org.kith.overlay.wire.Codec;
import org.kith.storage.index.Placement;

/**
 * A testbed's folder: {@code testbed.db} with how it was launched, a copy of its topology, and a folder for each node.
 * The open database locks it against a second testbed.
 */
public final class DataFolder implements AutoCloseable {
    private static final Codec<Shape> SHAPE = Codec.of(Shape.class);
    private static final Codec<Changes> CHANGES = Codec.of(Changes.class);

    /** The options that identify a testbed. Written once the first launch has finished, before any data is loaded. */
    public record Shape(int nodes, int domains, long seed, boolean hasTopology, String rule, int replicas) {}

    /** A node that was added after the launch, or is down. */
    public record SavedNode(String name, int site, Domain domain, boolean up) {}

    /**
     * Who has come and gone since the first launch.
     *
     * @param absent the topology's nodes that are down, or gone for good
     * @param others those that are down, and those that were added
     * @param nextNumber for the name of the next that is added; 0 while nothing has changed
     */
    public record Changes(List<String> absent, List<SavedNode> others, int nextNumber) {}

    private final Path folder;
    private final StateFile database;
    private final @Nullable Shape shape;

    public DataFolder(Path folder) {
        this.folder = folder;
        Path file = folder.resolve("testbed.db");
        if (Files.isRegularFile(folder)) {
            throw new KithException("--data " + folder + " is a file; name a folder");
        }
        if (!Files.exists(file) && (Files.exists(nodes()) || Files.exists(topology()))) {
            throw new KithException("--data " + folder + " has no testbed.db, but holds " + nodes().getFileName()
                    + " or " + topology().getFileName() + ", which a new testbed would replace; name another folder");
        }
        boolean isNew = !Files.exists(file);
        database = StateFile.open(file);
        shape = database.read("shape", SHAPE);
        if (shape == null && !isNew && Files.exists(nodes())) {
            setAside();
        }
    }

    /** The first launch was cut short, so its nodes may disagree about who holds which keys. */
    private void setAside() {
        try {
            Files.move(nodes(), Files.createTempDirectory(folder, "unfinished-").resolve("nodes"));
        } catch (IOException e) {
            throw new KithException("cannot move the unfinished testbed in " + folder + " aside: " + e, e);
        }
    }

    /** Null until a launch has finished here. */
    public @Nullable Shape shape() {
        return shape;
    }

    Path topology() {
        return folder.resolve("topology.brite");
    }

    private Path nodes() {
        return folder.resolve("nodes");
    }

    Path node(String name) {
        Path node = nodes().resolve(name);
        if (shape != null && !Files.isDirectory(node)) {
            throw new KithException(folder + " has no node " + name + ": it was made with another topology, or " + node
                    + " has been removed");
        }
        return node;
    }

    /** Refuses options that would make another testbed of the stored one, whose data would then be out of reach. */
    void requireSame(String what, int given, ToIntFunction<Shape> stored) {
        if (shape != null && stored.applyAsInt(shape) != given) {
            throw new KithException(folder + " holds a testbed of " + stored.applyAsInt(shape) + " " + what + ", not "
                    + given + "; leave that option out, or name another --data folder");
        }
    }

    Placement placement(@Nullable Placement given) {
        return Placement.of(folder, shape == null ? null : Placement.parse(shape.rule()), given);
    }

    public Changes changes() {
        return requireNonNullElse(database.read("changes", CHANGES), new Changes(List.of(), List.of(), 0));
    }

    public void save(Changes changes) {
        database.write("changes", CHANGES, changes);
        database.commit();
    }

    /** For a node that is added. */
    public void makeRoomFor(String name) {
        try {
            Files.createDirectories(nodes().resolve(name));
        } catch (IOException e) {
            throw new KithException("cannot make a folder for " + name + " in " + folder + ": " + e, e);
        }
    }

    public void launched(Shape launched, @Nullable Path topologyFile) {
        if (shape != null) {
            return;
        }
        try {
            if (topologyFile != null) {
                Files.copy(topologyFile, topology(), StandardCopyOption.REPLACE_EXISTING);
            }
        } catch (IOException e) {
            throw new KithException("cannot copy " + topologyFile + " to " + folder + ": " + e, e);
        }
        database.write("shape", SHAPE, launched);
        database.commit();
    }

    @Override
    public void close() {
        database.close();
    }
}
