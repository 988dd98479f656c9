package org.kith.shell.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.kith.overlay.KithException;

/** The folder that has samples/ and topologies/: the one that the launcher names, or a copy from within the jar. */
final class DemoFiles implements AutoCloseable {
    private final Path root;
    private final boolean copied;

    DemoFiles() {
        String named = System.getProperty("kith.root");
        URL packed = DemoFiles.class.getResource("/demo/samples/demo.kith");
        copied = named == null && packed != null && packed.getProtocol().equals("jar");
        root = copied ? unpack(requireNonNull(packed)) : Path.of(Strings.nullToEmpty(named));
    }

    private static Path unpack(URL packed) {
        try (FileSystem jar = FileSystems.newFileSystem(packed.toURI(), Map.of());
                Stream<Path> files = Files.walk(jar.getPath("/demo"))) {
            Path folder = Files.createTempDirectory("kith-demo");
            for (Path file : files.skip(1).toList()) {
                Files.copy(
                        file,
                        folder.resolve(jar.getPath("/demo").relativize(file).toString()));
            }
            return folder;
        } catch (IOException | URISyntaxException e) {
            throw new KithException("cannot unpack the samples into the temporary folder: " + e.getMessage(), e);
        }
    }

    Path resolve(String name) {
        return root.resolve(name);
    }

    @Override
    public void close() {
        try {
            if (copied) {
                MoreFiles.deleteRecursively(root, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        } catch (IOException e) {
            throw new KithException("cannot remove " + root + ": " + e.getMessage(), e);
        }
    }
}
