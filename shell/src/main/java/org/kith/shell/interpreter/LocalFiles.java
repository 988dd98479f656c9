package org.kith.shell.interpreter;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Progress;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Printer;
import org.kith.shell.output.UsageException;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.storage.text.TextFile;

/** The files and the terminal of this process. */
public final class LocalFiles implements ClientFiles {
    private final Printer printer;

    private @Nullable String inputTaken;

    /** @param commandsOnInput whether standard input carries the shell's commands, and so can carry no data */
    public LocalFiles(Printer printer, boolean commandsOnInput) {
        this.printer = printer;

        inputTaken = commandsOnInput ? "the commands come from there; pass them with -c, as in -c 'load -'" : null;
    }

    @Override
    public Progress progress() {
        return printer::progress;
    }

    @Override
    public String text(UserFile file, Consumer<String> warnings) {
        return TextFile.read(file.path(), warnings);
    }

    @Override
    public Documents documents(List<UserFile> files, ReadOptions options) {
        List<Path> paths = files.stream().map(UserFile::path).toList();
        if (paths.contains(Documents.STANDARD_INPUT)) {
            if (inputTaken != null) {
                throw new UsageException("cannot load from standard input: " + inputTaken);
            }
            inputTaken = "an earlier load has read it";
        }
        return Documents.read(paths, printer.console().in(), options, quads -> printer.progress("reading", quads, 0));
    }

    @Override
    public void write(UserFile file, OutputFile.Content content) {
        if (file.path().equals(Documents.STANDARD_INPUT)) {
            throw new UsageException("'-' is no file to write to; name one, or write ./- for that very name");
        }
        OutputFile.write(file.path(), content);
    }
}
