package org.kith.shell.remote;

import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.rpc.ClientConversation;
import org.kith.overlay.rpc.NodeClient;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.format.Format;
import org.kith.shell.input.UserFile;
import org.kith.shell.interpreter.ClientFiles;
import org.kith.shell.interpreter.Invocation;
import org.kith.shell.interpreter.Target;
import org.kith.shell.interpreter.Turns;
import org.kith.shell.output.Page;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.storage.read.Documents;

/** A shell's side of {@code --connect}. A reply is shown only once all of it has come, except that a listing is streamed. */
public final class RemoteNode implements Target {

    private final Printer printer;
    private final NodeClient client;
    private final String session = UUID.randomUUID().toString();

    /** Conversations open one at a time. One that brings a listing stays open after its turn, until that is read. */
    private final Turns turns = new Turns();

    private String prompt = "";
    private volatile boolean gone;
    private @Nullable RemoteListing offered;

    private RemoteNode(Endpoint endpoint, @Nullable OverlayKey key, Printer printer) {

        this.printer = printer;
        client = new NodeClient(endpoint, key);
    }

    /** Fails now if no node answers there. */
    public static RemoteNode connect(Endpoint endpoint, @Nullable OverlayKey key, Printer printer, ClientFiles files) {
        var node = new RemoteNode(endpoint, key, printer);
        try {
            node.run(List.of(), Format.TABLE, false, file -> false, files);
            return node;
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }

    @Override
    public String prompt() {
        return prompt;
    }

    @Override
    public Collection<String> values(String label, String start) {
        return askQuietly(new Frame.Complete(session, label, start));
    }

    @Override
    public List<String> news() {
        return askQuietly(new Frame.News(session));
    }

    /** Returns nothing if the node is unreachable. The next command reports that, so that typing is not interrupted. */
    private List<String> askQuietly(Frame question) {
        if (gone) {
            return List.of();
        }
        try {
            return turns.take(() -> {
                try (ClientConversation conversation = client.line(Progress.NONE)) {
                    var node = new FrameChannel(conversation);
                    node.send(question);
                    return node.receive(Frame.Strings.class).list();
                }
            });
        } catch (KithException | CancellationException e) {
            gone = true;
            return List.of();
        }
    }

    @Override
    public Reply run(Invocation command, ClientFiles files) {
        return run(command.words(), command.format(), command.isCaptured(), command::names, files);
    }

    private Reply run(
            List<String> words, Format format, boolean captured, Predicate<UserFile> named, ClientFiles files) {
        dropOffer();
        var command = new Frame.Command(
                session, words, printer.isJson(), printer.page().width(), format, captured);
        return turns.take(() -> {
            ClientConversation conversation = client.line(files.progress());
            try {
                return converse(command, conversation, named, files);
            } finally {
                if (offered == null) {
                    conversation.close();
                }
            }
        });
    }

    private Reply converse(
            Frame.Command command, ClientConversation conversation, Predicate<UserFile> named, ClientFiles files) {
        var node = new FrameChannel(conversation);
        node.send(command);
        boolean resumed = !command.words().isEmpty();
        List<Page.Row> rows = new ArrayList<>();
        String json = "{}";
        while (true) {
            Frame frame = node.receive();
            if (frame instanceof Frame.Done done) {
                return reply(done, json, page -> page.replay(rows), resumed);
            } else if (frame instanceof Frame.Offer offer) {
                var listing = new RemoteListing(offer, conversation);
                offered = listing;
                return reply(offer.done(), offer.json(), listing::print, resumed)
                        .streaming(listing);
            } else if (frame instanceof Frame.Printed printed) {
                rows.addAll(printed.rows());
            } else if (frame instanceof Frame.Result) {
                json = node.receiveText(warning -> {});
            } else {
                serveFile(frame, node, named, files);
            }
        }
    }

    /** A listing is left unread where its command fails first, as on a file that cannot be written. */
    private void dropOffer() {
        if (offered != null) {
            offered.close();
            offered = null;
        }
    }

    private Reply reply(Frame.Done done, String json, Consumer<Page> text, boolean resumed) {
        prompt = done.prompt();
        gone = false;
        if (done.fresh() && resumed) {
            printer.warn("the node has forgotten this session, as after a restart; declare your prefixes again");
        }
        return new Reply(
                () -> JsonParser.parseString(json).getAsJsonObject(),
                text,
                done.cost(),
                done.complete(),
                done.warnings());
    }

    /** Opens a file for the node, provided that the user has named it. */
    private static void serveFile(Frame request, FrameChannel node, Predicate<UserFile> named, ClientFiles files) {
        if (request instanceof Frame.WantText want && named.test(want.file())) {
            List<String> warnings = new ArrayList<>();
            String text = files.text(want.file(), warnings::add);
            node.sendText(out -> out.write(text), warnings);
        } else if (request instanceof Frame.WantQuads want
                && want.files().stream().allMatch(named)) {
            try (Documents documents = files.documents(want.files(), want.options())) {
                List<Frame.Prefix> prefixes = new ArrayList<>();
                documents.prefixes().forEach((name, namespace) -> prefixes.add(new Frame.Prefix(name, namespace)));
                node.send(new Frame.Parsed(documents.files(), documents.warnings(), prefixes));
                node.sendQuads(documents.whole(), files.progress());
            }
        } else if (request instanceof Frame.Save save && named.test(save.file())) {
            files.write(save.file(), out -> node.receiveText(out, warning -> {}));
        } else {
            throw FrameChannel.unexpected(request);
        }
    }

    @Override
    public void close() {
        dropOffer();
        client.close();
    }
}
