package org.kith.shell.remote;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.line.Line;
import org.kith.overlay.line.Switchboard;
import org.kith.shell.command.Invocation;
import org.kith.shell.command.Session;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.storage.standalone.StandaloneNode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's side of {@code --connect}: runs each command that comes in on its shell's session, and sends the reply. */
public final class Reception implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Reception.class);
    private static final int MOST_SESSIONS = 1024;

    private final StandaloneNode node;
    private final Cache<String, Session> sessions =
            CacheBuilder.newBuilder().maximumSize(MOST_SESSIONS).build();
    private final Switchboard switchboard;

    /** To be made before the node starts. */
    public Reception(StandaloneNode node) {
        this.node = node;
        switchboard = new Switchboard(node.peer().node(), this::serve);
    }

    private void serve(Line line, Progress progress) {
        var client = new Frames(line);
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
                throw Frames.unexpected(opening);
            }
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            Throwable cause = Futures.cause(e);
            if (!(cause instanceof KithException || cause instanceof CancellationException)) {
                LOG.error("A client's command failed", cause);
            }
            client.send(new Frame.Failed(Printer.explain(cause), cause instanceof UsageException));
        }
    }

    /** Makes none, or the next command could not tell that the node had forgotten it. */
    private Optional<Session> known(String session) {
        return Optional.ofNullable(sessions.getIfPresent(session));
    }

    private void run(Frame.Command command, Frames client, Progress progress) {
        boolean fresh = sessions.getIfPresent(command.session()) == null;
        Session session = sessions.asMap().computeIfAbsent(command.session(), id -> Session.at(node));
        Reply reply = command.words().isEmpty()
                ? Reply.of(Json::object, page -> {})
                : session.run(Invocation.received(command.words()), new RemoteDesk(client, progress, command.format()));
        if (command.json() || command.captured()) {
            client.send(new Frame.Result());
            client.sendText(out -> out.write(Json.line(reply.json().get())), List.of());
        }
        if (!command.json() || command.captured()) {
            sendText(reply, command, client);
        }
        client.send(new Frame.Done(reply.cost(), reply.complete(), reply.warnings(), fresh, session.prompt()));
    }

    private static void sendText(Reply reply, Frame.Command command, Frames client) {
        List<Page.Row> rows = new ArrayList<>();
        var size = new AtomicLong();
        Consumer<Page.Row> sink = row -> {
            rows.add(row);
            if (size.addAndGet(row.line().length() + 1L) >= Frames.CHUNK_BYTES) {
                client.send(new Frame.Printed(rows));
                rows.clear();
                size.set(0);
            }
        };
        reply.text().accept(command.captured() ? Page.capturing(sink) : Page.into(command.width(), sink));
        client.send(new Frame.Printed(rows));
    }

    @Override
    public void close() {
        switchboard.close();
    }
}
