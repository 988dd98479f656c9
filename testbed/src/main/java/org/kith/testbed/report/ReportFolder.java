package org.kith.testbed.report;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.kith.overlay.KithException;

/** Where results go. A file is replaced whole or not at all, so a run may be stopped at any moment. */
public final class ReportFolder {
    private final Path path;

    /** Makes the folder if need be, and fails now if it cannot be written. */
    public ReportFolder(Path path) {
        this.path = path;
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new KithException(path + ": is a file; name a folder for the results");
        }
        try {
            Files.delete(Files.createTempFile(Files.createDirectories(path), ".", ".part"));
        } catch (IOException e) {
            throw cannotWrite(path, e);
        }
    }

    public Path resolve(String name) {
        return path.resolve(name);
    }

    public Path write(String name, String content) {
        Path file = resolve(name);
        Path draft = resolve("." + name + ".part");
        try {
            Files.writeString(draft, content);
            return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw cannotWrite(file, e);
        }
    }

    public void append(String name, String content) {
        try {
            Files.writeString(resolve(name), content, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw cannotWrite(resolve(name), e);
        }
    }

    private static KithException cannotWrite(Path file, IOException e) {
        String why = e instanceof FileSystemException refused
                ? Objects.requireNonNullElse(refused.getReason(), "no access")
                : e.getMessage();
        return new KithException(file + ": cannot be written (" + why + "); choose another folder", e);
    }
}
