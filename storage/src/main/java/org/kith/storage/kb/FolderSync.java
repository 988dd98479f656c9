package org.kith.storage.kb;

import java.io.File;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Makes the names in a folder durable: a new or renamed file can otherwise vanish in a power cut. */
final class FolderSync {
    /** Windows cannot open a folder as a channel. */
    private static final boolean POSSIBLE = File.separatorChar == '/';

    private FolderSync() {}

    static void sync(Path folder) throws IOException {
        if (POSSIBLE) {
            // Unlike a FileChannel, this one is not closed by an interrupt. Its force blocks all the same.
            try (var channel = AsynchronousFileChannel.open(folder, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }
}
