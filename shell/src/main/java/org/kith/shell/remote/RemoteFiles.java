package org.kith.shell.remote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.kith.overlay.Progress;
import org.kith.shell.input.UserFile;
import org.kith.shell.interpreter.ClientFiles;
import org.kith.shell.output.OutputFile;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;

/** The client's files as the node sees them. The node sends back their names, and only the client opens them. */
record RemoteFiles(FrameChannel client, Progress progress) implements ClientFiles {
    @Override
    public String text(UserFile file, Consumer<String> warnings) {
        client.send(new Frame.WantText(file));
        return client.receiveText(warnings);
    }

    /** Returns only when the last quad has come, so a client that dies on the way leaves nothing behind. */
    @Override
    public Documents documents(List<UserFile> files, ReadOptions options) {
        client.send(new Frame.WantQuads(files, options));
        Frame.Parsed parsed = client.receive(Frame.Parsed.class);
        Map<String, String> prefixes = new LinkedHashMap<>();
        parsed.prefixes().forEach(prefix -> prefixes.put(prefix.name(), prefix.namespace()));
        return Documents.of(client.receiveQuads(), parsed.files(), parsed.warnings(), prefixes);
    }

    @Override
    public void write(UserFile file, OutputFile.Content content) {
        client.send(new Frame.Save(file));
        client.sendText(content, List.of());
    }
}
