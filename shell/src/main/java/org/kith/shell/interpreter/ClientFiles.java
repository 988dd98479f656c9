package org.kith.shell.interpreter;

import java.util.List;
import java.util.function.Consumer;
import org.kith.overlay.Progress;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.OutputFile;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;

/**
 * The user's files, and the progress line on the user's terminal. A command that reaches files only through here works alike on a testbed and over
 * {@code --connect}, where it runs in the node's process.
 */
public interface ClientFiles {
    Progress progress();

    String text(UserFile file, Consumer<String> warnings);

    /** Parses files, folders and patterns; {@code -} is standard input. The caller closes the result. */
    Documents documents(List<UserFile> files, ReadOptions options);

    /** Writes the file atomically. */
    void write(UserFile file, OutputFile.Content content);
}
