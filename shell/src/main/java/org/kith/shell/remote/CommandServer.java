package org.kith.shell.remote;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.rpc.Conversation;
import org.kith.overlay.rpc.SessionServer;
import org.kith.shell.command.Commands;
import org.kith.shell.interpreter.Invocation;
import org.kith.shell.output.Json;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Page;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.StreamedList;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.NodeSession;
import org.kith.shell.session.Session;
import org.kith.storage.standalone.StandaloneNode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's side of {@code --connect}: runs each command that comes in on its shell's session, and sends the reply. */
public final class CommandServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CommandServer.class);
    private static final int MOST_SESSIONS = 1024;

    private final StandaloneNode node;
    private final Cache<String, Session> sessions =
            CacheBuilder.newBuilder().maximumSize(MOST_SESSIONS).build();
    private final SessionServer server;

    /** To be made before the node starts. */
    public CommandServer(StandaloneNode node) {
        this.node = node;
        server = new SessionServer(node.peer().tasks(), this::serve);
    }

    private void serve(Conversation conversation, Progress progress) {
        var client = new FrameChannel(conversation);
        try {
            Frame opening = client.receive();
            if (opening instanceof Frame.Command command) {
                run(command, client, progress);
            } else if (opening instanceof Frame.Complete word) {
                client.send(new Frame.Strings(known(word.session())
                        .map(session -> List.copyOf(session.values(word.label(), word.start())))
                        .orElse(List.of())));
            } else if (opening instanceof Frame.News news) {
                client.send(new Frame.Strings(
                        known(news.session()).map(Session::news).orElse(List.of())));
            } else {
                throw FrameChannel.unexpected(opening);
            }
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            Throwable cause = Futures.cause(e);
            if (!(cause instanceof KithException || cause instanceof CancellationException)) {
                LOG.error("A client's command failed", cause);
            }
            client.send(new Frame.Failed(Printer.explain(cause), cause instanceof UsageException));
        }
    }

    /** Creates no session, because the next command must still find out that the node has lost the old one. */
    private Optional<Session> known(String session) {
        return Optional.ofNullable(sessions.getIfPresent(session));
    }

    private void run(Frame.Command command, FrameChannel client, Progress progress) {
        boolean fresh = sessions.getIfPresent(command.session()) == null;
        Session session = sessions.asMap().computeIfAbsent(command.session(), id -> new NodeSession(node));
        Reply reply = command.words().isEmpty()
                ? Reply.of(Json::object, page -> {})
                : session.run(
                        Invocation.received(Commands.TABLE, command.words(), command.format()),
                        new RemoteFiles(client, progress));
        Function<Reply, Frame.Done> done =
                sent -> new Frame.Done(sent.cost(), sent.complete(), sent.warnings(), fresh, session.prompt());
        StreamedList listing = reply.listing();
        if (listing != null) {
            client.send(new Frame.Offer(
                    Json.line(reply.json().get()), listing.name(), done.apply(reply), listing.isDocument()));
            sendListing(reply, listing, client.receive(Frame.WantListing.class), client);
            return;
        }

        if (command.json() || command.captured()) {
            client.send(new Frame.Result());
            client.sendText(OutputFile.inPieces(reply::writeJson), List.of());
        }
        if (!command.json() || command.captured()) {
            sendText(reply, command.captured(), command.width(), client);
        }
        client.send(done.apply(reply));
    }

    private static void sendListing(Reply reply, StreamedList listing, Frame.WantListing want, FrameChannel client) {
        switch (want.form()) {
            case JSON -> Batches.sendItems(client, listing::forEach);
            case TEXT, CAPTURED -> sendText(reply, want.form() == Frame.Form.CAPTURED, want.width(), client);
            case HELD -> {
                StreamedList.Held held = listing.hold(Math.min(want.bytes(), StreamedList.room()));
                Batches.sendItems(client, held.items()::forEach);
                Batches.sendRows(client, held.rows()::forEach);
            }
        }
        client.send(new Frame.End(listing.gaps()));
    }

    private static void sendText(Reply reply, boolean captured, int width, FrameChannel client) {
        Batches.sendRows(client, sink -> reply.text().accept(captured ? Page.capturing(sink) : Page.into(width, sink)));
    }

    @Override
    public void close() {
        server.close();
    }
}
