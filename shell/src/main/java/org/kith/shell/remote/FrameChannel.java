package org.kith.shell.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.protobuf.ByteString;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.rpc.Conversation;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.UsageException;
import org.kith.storage.read.Part;
import org.kith.storage.term.Terms;

/** Frames and streams over a conversation. */
final class FrameChannel {
    /** A chunk ends at the first chance after this many bytes. */
    static final int CHUNK_BYTES = 200 << 10;

    private final Conversation conversation;

    FrameChannel(Conversation conversation) {
        this.conversation = conversation;
    }

    void send(Frame frame) {
        conversation.send(Frame.CODEC.encode(frame));
    }

    /** Throws the other end's failure, whenever that comes. */
    Frame receive() {
        Frame frame = Frame.CODEC.decode(conversation.receive());
        if (frame instanceof Frame.Failed failed) {
            throw failed.wrongUsage() ? new UsageException(failed.message()) : new KithException(failed.message());
        }
        return frame;
    }

    <F extends Frame> F receive(Class<F> kind) {
        Frame frame = receive();
        if (!kind.isInstance(frame)) {
            throw unexpected(frame);
        }
        return kind.cast(frame);
    }

    static KithException unexpected(Frame frame) {
        return new KithException("the shell and the node are out of step ("
                + frame.getClass().getSimpleName() + "); use the same version of Kith for both");
    }

    void sendText(OutputFile.Content content, List<String> warnings) {
        var chunks = new OutputStream() {
            @Override
            public void write(int b) {
                write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int from, int length) {
                send(new Frame.Chunk(ByteString.copyFrom(bytes, from, length)));
            }
        };
        try (Writer text = new OutputStreamWriter(new BufferedOutputStream(chunks, CHUNK_BYTES), UTF_8)) {
            content.writeTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        send(new Frame.End(warnings));
    }

    void receiveText(Writer into, Consumer<String> warnings) throws IOException {
        Iterator<InputStream> chunks = Iterators.transform(chunks(warnings), ByteString::newInput);
        new InputStreamReader(new SequenceInputStream(Iterators.asEnumeration(chunks)), UTF_8).transferTo(into);
    }

    String receiveText(Consumer<String> warnings) {
        return ByteString.copyFrom(ImmutableList.copyOf(chunks(warnings))).toStringUtf8();
    }

    void sendQuads(Part quads, Progress progress) {
        var chunk = new ByteArrayOutputStream();
        long sent = 0;
        for (Quad quad : quads) {
            Stream.of(quad.getGraph(), quad.getSubject(), quad.getPredicate(), quad.getObject())
                    .forEach(term -> chunk.writeBytes(Terms.encode(term)));
            if (++sent == quads.size() || chunk.size() >= CHUNK_BYTES) {
                send(new Frame.Chunk(ByteString.copyFrom(chunk.toByteArray())));
                chunk.reset();
                progress.update("sending", sent, quads.size());
            }
        }
        send(new Frame.End(List.of()));
    }

    Iterator<Quad> receiveQuads() {
        return Iterators.concat(Iterators.transform(chunks(warning -> {}), chunk -> {
            ByteBuffer terms = ByteBuffer.wrap(chunk.toByteArray());
            List<Quad> quads = new ArrayList<>();
            while (terms.hasRemaining()) {
                quads.add(Quad.create(
                        Terms.decode(terms), Terms.decode(terms), Terms.decode(terms), Terms.decode(terms)));
            }
            return quads.iterator();
        }));
    }

    private Iterator<ByteString> chunks(Consumer<String> warnings) {
        return new AbstractIterator<>() {
            @Override
            protected @Nullable ByteString computeNext() {
                Frame frame = receive();
                if (frame instanceof Frame.Chunk chunk) {
                    return chunk.bytes();
                }
                if (frame instanceof Frame.End end) {
                    end.warnings().forEach(warnings);
                    return endOfData();
                }
                throw unexpected(frame);
            }
        };
    }
}
