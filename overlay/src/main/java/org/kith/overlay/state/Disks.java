package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What all stores of a process share of their disks: durable renames, and the list of those that cannot be written. */
@Internal
public final class Disks {
    private static final Logger LOG = LoggerFactory.getLogger(Disks.class);

    private static final Map<Path, String> UNWRITABLE = new ConcurrentHashMap<>();

    private Disks() {}

    /** What keeps open stores from being written, such as a full disk. From any thread. */
    public static List<String> troubles() {
        return List.copyOf(UNWRITABLE.values());
    }

    static KithException cannotWrite(Path store, Exception failure) {
        String trouble = "cannot write " + store + ": " + why(failure);
        if (UNWRITABLE.put(store, trouble) == null) {
            LOG.error("{}. Changes are refused until that is mended.", trouble);
        }
        return new KithException(trouble, failure);
    }

    static void written(Path store) {
        if (UNWRITABLE.remove(store) != null) {
            LOG.info("{} can be written again", store);
        }
    }

    static void closed(Path store) {
        UNWRITABLE.remove(store);
    }

    static String why(Exception failure) {
        boolean bare = failure instanceof FileSystemException named && named.getReason() == null;
        return bare ? failure.toString() : String.valueOf(failure.getMessage());
    }

    /** Makes the name of a new or renamed file durable. */
    static void syncFolderOf(Path file) throws IOException {
        syncFolder(requireNonNull(file.toAbsolutePath().getParent()));
    }

    /** Makes the names in a folder durable, which a power cut could otherwise undo. Windows cannot open a folder for it. */
    public static void syncFolder(Path folder) throws IOException {
        if (File.separatorChar == '/') {
            // Unlike a FileChannel, this one is not closed by an interrupt. Its force blocks all the same.
            try (var channel = AsynchronousFileChannel.open(folder, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }
}
